# Without libFuzzer each target is a program that runs the files that it is given.

add_library(fuzz-support STATIC fuzz.c)
target_link_libraries(fuzz-support PUBLIC commands test-support)
add_custom_target(fuzzers)

function(add_fuzzer name source)
  add_executable(fuzz-${name} ${source})
  target_link_libraries(fuzz-${name} PRIVATE fuzz-support)
  set_target_properties(fuzz-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(SUREHULL_FUZZ)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz-${name} PRIVATE replay.c)
  endif()
  add_dependencies(fuzzers fuzz-${name})
endfunction()

foreach(name read numbers journal replies hull)
  add_fuzzer(${name} ${name}.c)
endforeach()
