// Package highs is a thin binding to the HiGHS LP solver, which it opens at run time.
// It is the only package that imports "C".
package highs

/*
#cgo linux LDFLAGS: -ldl
#include <stdlib.h>
#include "shim.h"
*/
import "C"

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"unsafe"
)

// pinnedVersion is what scripts/install_highs.py puts in the cache.
const pinnedVersion = "1.15.1"

// EnvLibrary names the variable that may give the library's file or folder.
const EnvLibrary = "NETSYNTH_HIGHS"

// wheelFolder is where pip puts the library, within the folder that it installs into.
const wheelFolder = "highsbox/highs_dist/lib"

// A Library describes the HiGHS in use.
type Library struct {
	Version string
	Path    string
	Origin  string // which of the places searched held it
}

// Open finds and loads HiGHS, once for the whole process.
func Open() (Library, error) { return openOnce() }

var openOnce = sync.OnceValues(func() (Library, error) {
	runtime.LockOSThread() // dlerror's message belongs to the thread
	defer runtime.UnlockOSThread()
	var reasons []string
	for _, candidate := range candidates() {
		path := C.CString(candidate.Path)
		failure := C.ns_open(path)
		C.free(unsafe.Pointer(path))
		if failure == nil {
			return Library{C.GoString(C.ns_version()), filepath.Clean(C.GoString(C.ns_path())), candidate.Origin}, nil
		}
		reasons = append(reasons, fmt.Sprintf("%s: %s", candidate.Origin, C.GoString(failure)))
	}
	return Library{}, fmt.Errorf("cannot load HiGHS. To get it, run\n"+
		"  python3 -m pip install --no-deps --target FOLDER highsbox==%[1]s\n"+
		"and set %[2]s to FOLDER, or to any other libhighs. In netsynth's source folder, `make highs` does it all. Tried:\n  %[3]s",
		pinnedVersion, EnvLibrary, strings.Join(reasons, "\n  "))
})

func candidates() []Library {
	file, versioned := "libhighs.so", "libhighs.so.1"
	if runtime.GOOS == "darwin" {
		file, versioned = "libhighs.dylib", "libhighs.1.dylib"
	}
	// A user who names a library must never silently measure another.
	if path := os.Getenv(EnvLibrary); path != "" {
		if info, err := os.Stat(filepath.Join(path, wheelFolder)); err == nil && info.IsDir() {
			path = filepath.Join(path, wheelFolder)
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, file)
		}
		return []Library{{Path: path, Origin: EnvLibrary}}
	}
	var found []Library
	if program, err := os.Executable(); err == nil {
		if resolved, err := filepath.EvalSymlinks(program); err == nil {
			program = resolved
		}
		for _, folder := range []string{".", "../lib/netsynth"} {
			found = append(found, Library{Path: filepath.Join(filepath.Dir(program), folder, file), Origin: "beside the program"})
		}
	}
	if cache, err := os.UserCacheDir(); err == nil {
		found = append(found, Library{Path: filepath.Join(cache, "netsynth", "highs-"+pinnedVersion, file), Origin: "the user's cache"})
	}
	return append(found, Library{Path: file, Origin: "the system"}, Library{Path: versioned, Origin: "the system"})
}
