// What each peer's driver ends with.
#include <chrono>
#include <cstdlib>
#include <iostream>

// timed runs a solve as often as the first argument says, and prints its value and mean nanoseconds.
template <typename Solve>
int timed(int argc, char **argv, Solve solve) {
  const int repeats = argc > 1 ? std::atoi(argv[1]) : 1;
  long long value = 0;
  const auto began = std::chrono::steady_clock::now();
  for (int i = 0; i < repeats; i++) value = solve();
  const std::chrono::duration<double, std::nano> spent = std::chrono::steady_clock::now() - began;
  std::cout << value << ' ' << static_cast<long long>(spent.count() / repeats) << '\n';
  return 0;
}
