# Tests the installed library from C++, linked both ways.
cmake_minimum_required(VERSION 3.20)
project(domc_tests LANGUAGES CXX)

find_package(domc 0.1 REQUIRED)
enable_testing()
foreach(library domc shared)
    add_executable(api_${library} api.cpp)
    target_compile_options(api_${library} PRIVATE -pedantic -Wall -Wextra -Werror -fsanitize=address)
    target_include_directories(api_${library} PRIVATE ../../forward/include)
    target_link_options(api_${library} PRIVATE -fsanitize=address)
    target_link_libraries(api_${library} PRIVATE domc::${library})
    add_test(
        NAME ${library}
        COMMAND api_${library}
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/../../tables/tests/v2
    )
endforeach()
