// The C++ header compiles after the macros that windows.h defines. The standard headers come first, since those
// of this platform are not written for the macros.
#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <istream>
#include <memory>
#include <optional>
#include <vector>

#define max(a, b) (((a) > (b)) ? (a) : (b))
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define near
#define far
#define small char
#define interface struct
#define ERROR 0
#define IN
#define OUT

#include <fffactor.hpp>
