# Has Cargo build the library, and installs it with its header and a package for find_package(domc).
cmake_minimum_required(VERSION 3.20)
file(STRINGS ../../Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(domc VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
find_program(CARGO cargo REQUIRED)

if(DEFINED ENV{CARGO_TARGET_DIR})
    file(REAL_PATH "$ENV{CARGO_TARGET_DIR}" target)
else()
    file(REAL_PATH ../../target target)
endif()
if(CMAKE_BUILD_TYPE STREQUAL Debug)
    set(profile dev)
    set(built ${target}/debug)
else()
    set(profile release)
    set(built ${target}/release)
endif()
add_custom_target(
    domc_ffi ALL
    COMMAND ${CARGO} build --locked --package domc-ffi --profile ${profile} --target-dir ${target}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    USES_TERMINAL VERBATIM
)

set(static ${CMAKE_STATIC_LIBRARY_PREFIX}domc_ffi${CMAKE_STATIC_LIBRARY_SUFFIX})
set(shared ${CMAKE_SHARED_LIBRARY_PREFIX}domc_ffi${CMAKE_SHARED_LIBRARY_SUFFIX})
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/domc)
configure_package_config_file(
    cmake/domc-config.cmake.in domc-config.cmake
    INSTALL_DESTINATION ${package}
    PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR
)
write_basic_package_version_file(domc-config-version.cmake COMPATIBILITY SameMajorVersion)

install(FILES include/domc.h TYPE INCLUDE)
install(FILES ${built}/${static} ${built}/${shared} TYPE LIB)
install(
    FILES ${PROJECT_BINARY_DIR}/domc-config.cmake ${PROJECT_BINARY_DIR}/domc-config-version.cmake
    DESTINATION ${package}
)
