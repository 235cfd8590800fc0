# All that is built beside the library when surehull is the top project.

# The libraries that the command and the tests use: the system's, or for another platform, their
# sources in the folder SUREHULL_SOURCES.
if(SUREHULL_SOURCES)
  include(cmake/cross/libraries.cmake)
else()
  set(ZLIB_USE_STATIC_LIBS ${SKBUILD}) # so that a wheel needs no system library
  find_package(ZLIB REQUIRED)
  if(SUREHULL_TESTS OR SUREHULL_BENCH)
    find_package(PkgConfig REQUIRED)
  endif()
  if(SUREHULL_TESTS)
    pkg_check_modules(TESTING REQUIRED IMPORTED_TARGET cmocka gmp)
    add_library(testing ALIAS PkgConfig::TESTING)
  endif()
endif()

# ---- The command

# The formats bring the library with its inner names, which the command, tests and benchmarks use.
file(GLOB_RECURSE format_sources CONFIGURE_DEPENDS formats/*.c)
add_library(formats STATIC ${format_sources})
target_include_directories(formats PUBLIC . src PRIVATE ${PROJECT_BINARY_DIR})
target_compile_definitions(formats PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(formats PUBLIC surehull_static ZLIB::ZLIB $<$<PLATFORM_ID:Darwin>:iconv>)

# A file as the bytes of a C array.
function(embed path name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(CONFIGURE OUTPUT ${name} CONTENT "${bytes}\n")
endfunction()
embed(formats/write/viewer.html viewer.inc)
embed(cli/convert.py convert.inc)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(commands STATIC ${cli_sources})
target_include_directories(commands PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(commands PUBLIC formats)
add_executable(surehull cli/main.c)
target_link_libraries(surehull PRIVATE commands)
if(WIN32)
  enable_language(RC)
  target_sources(surehull PRIVATE src/platform/utf8.rc)
endif()

if(SUREHULL_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*.c)
  add_executable(surehull-mpi ${mpi_sources})
  target_link_libraries(surehull-mpi PRIVATE commands MPI::MPI_C)
endif()

# ---- The rest

if(SUREHULL_TESTS OR SUREHULL_BENCH)
  add_library(scenes STATIC bench/scenes.c bench/judges.c bench/trials.c)
  target_link_libraries(scenes PUBLIC formats)
endif()
if(SUREHULL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SUREHULL_TESTS AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(fuzz)
endif()
if(SUREHULL_BENCH)
  add_subdirectory(bench)
endif()
if(SUREHULL_PYTHON)
  add_subdirectory(python)
endif()
if(has_shared AND NOT SKBUILD)
  include(cmake/install.cmake)
endif()
