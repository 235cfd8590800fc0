# The library. A project that takes it in, by add_subdirectory or FetchContent, gets the target
# surehull::surehull and nothing else. The rest is in cmake/standalone.cmake.
cmake_minimum_required(VERSION 3.18...3.25)

file(STRINGS include/surehull.h version REGEX "define SURE_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(surehull VERSION ${version} LANGUAGES C
        DESCRIPTION "Convex hulls that are right even when the tests are not")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The first two undo what a parent project may have set: the predicates need strict arithmetic.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
add_compile_definitions($<$<CONFIG:Debug>:SURE_DEBUG>)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" standalone)
if(standalone)
  include(cmake/options.cmake)
endif()

if(MINGW)
  add_link_options(-static-libgcc)
else()
  find_package(Threads REQUIRED)
  set(system_libraries ${CMAKE_THREAD_LIBS_INIT} m)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(surehull_objects OBJECT ${sources})
target_include_directories(surehull_objects BEFORE PRIVATE include src)

get_property(has_shared GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
set(kinds static)
if(has_shared)
  list(APPEND kinds shared)
endif()
foreach(kind ${kinds})
  string(TOUPPER ${kind} type)
  add_library(surehull_${kind} ${type} $<TARGET_OBJECTS:surehull_objects>)
  target_link_libraries(surehull_${kind} PRIVATE ${system_libraries})
  target_include_directories(surehull_${kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(surehull_${kind} PROPERTIES OUTPUT_NAME surehull
                        VERSION ${PROJECT_VERSION} SOVERSION 0)
  if(NOT standalone)
    set_target_properties(surehull_${kind} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()

add_library(surehull::surehull_static ALIAS surehull_static)
if(BUILD_SHARED_LIBS AND has_shared)
  add_library(surehull::surehull ALIAS surehull_shared)
else()
  add_library(surehull::surehull ALIAS surehull_static)
endif()

if(standalone)
  include(cmake/standalone.cmake)
endif()
