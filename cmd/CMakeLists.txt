foreach(folder ops idm mrds image)
  add_subdirectory(${folder})
endforeach()
