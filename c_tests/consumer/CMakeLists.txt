# An outside project. .ci/steps/40-install.sh builds it against an installed tree, beside a copy of the example.
cmake_minimum_required(VERSION 3.16)
project(consumer C)

find_package(fffactor 999 QUIET)
if(fffactor_FOUND)
  message(FATAL_ERROR "the package accepted a version that it is not")
endif()
find_package(fffactor 0.1 REQUIRED)

add_executable(cmake-shared factor.c)
target_link_libraries(cmake-shared PRIVATE fffactor::fffactor)

add_executable(cmake-static factor.c)
target_link_libraries(cmake-static PRIVATE fffactor::static)
