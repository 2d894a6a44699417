# CPack runs this once it has made the .zip, and it makes an installer of the same files.
find_program(makensis makensis REQUIRED)
set(files "${CPACK_TEMPORARY_DIRECTORY}/${CPACK_PACKAGE_FILE_NAME}")
if(NOT EXISTS "${files}")
  set(files "${CPACK_TEMPORARY_DIRECTORY}")
endif()

# The uninstaller names each file, so that whatever the user has put in the folder stays.
file(GLOB_RECURSE entries LIST_DIRECTORIES true RELATIVE "${files}" "${files}/*")
list(REVERSE entries)
set(removals "")
foreach(entry IN LISTS entries)
  string(REPLACE "/" "\\" name "${entry}")
  if(IS_DIRECTORY "${files}/${entry}")
    string(APPEND removals "RMDir \"$INSTDIR\\${name}\"\n")
  else()
    string(APPEND removals "Delete \"$INSTDIR\\${name}\"\n")
  endif()
endforeach()
file(WRITE "${CPACK_TOPLEVEL_DIRECTORY}/removals.nsh" "${removals}")

cmake_path(SET source NORMALIZE "${CMAKE_CURRENT_LIST_DIR}/../..")
execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND "${makensis}" -V2 -WX "-DVERSION=${CPACK_PACKAGE_VERSION}"
  "-DSOURCE=${source}" "-DFILES=${files}" "-DREMOVALS=${CPACK_TOPLEVEL_DIRECTORY}/removals.nsh"
  "-DOUTPUT=${CPACK_PACKAGE_DIRECTORY}/${CPACK_PACKAGE_FILE_NAME}-setup.exe" "${CMAKE_CURRENT_LIST_DIR}/installer.nsi")
