#define _GNU_SOURCE
#include "shim.h"

#include <dlfcn.h>
#include <stddef.h>

#define NS_DEFINE(result, name, parameters, arguments) \
  static result(*fn_##name) parameters; \
  result ns_##name parameters { return fn_##name arguments; }
NS_CALLS(NS_DEFINE)

typedef void (*callback)(int kind, const char *message, const void *out, int *in, void *user);
static void (*fn_destroy)(void *h);
static int32_t (*fn_setCallback)(void *h, callback f, void *user);
static int32_t (*fn_startCallback)(void *h, int32_t kind);

const char *ns_open(const char *path) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (library == NULL) return dlerror();
#define NS_FIND(name) \
  if ((*(void **)&fn_##name = dlsym(library, "Highs_" #name)) == NULL) return "it lacks Highs_" #name;
#define NS_FIND_CALL(result, name, parameters, arguments) NS_FIND(name)
  NS_CALLS(NS_FIND_CALL)
  NS_FIND(destroy)
  NS_FIND(setCallback)
  NS_FIND(startCallback)
  void *h = fn_create();
  int32_t size = fn_getSizeofHighsInt(h);
  fn_destroy(h);
  return size == sizeof(int32_t) ? NULL : "it was built with 64-bit indices";
}

const char *ns_path(void) {
  Dl_info info;
  return dladdr(*(void **)&fn_create, &info) ? info.dli_fname : "";
}

void ns_destroy(void *h) { fn_destroy(h); }

// The first field of HiGHS's HighsCallbackDataIn is the int user_interrupt.
static void interrupt(int kind, const char *message, const void *out, int *in, void *flag) {
  if (in != NULL) *in = __atomic_load_n((int *)flag, __ATOMIC_RELAXED);
}

void ns_watch(void *h, int *flag) {
  enum { simplexInterrupt = 1, ipmInterrupt = 2, mipInterrupt = 6 };
  fn_setCallback(h, interrupt, flag);
  fn_startCallback(h, simplexInterrupt);
  fn_startCallback(h, ipmInterrupt);
  fn_startCallback(h, mipInterrupt);
}

void ns_set(int *flag, int value) { __atomic_store_n(flag, value, __ATOMIC_RELAXED); }
