cmake_minimum_required(VERSION 3.20)
project(route LANGUAGES C)

find_package(domc REQUIRED)
add_executable(route route.c)
target_link_libraries(route PRIVATE domc::domc)
