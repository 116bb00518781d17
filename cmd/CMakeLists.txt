foreach(folder ops idm mrds)
  add_subdirectory(${folder})
endforeach()
