# CPack runs this before it packs. The .tar.gz gets Qt and every library but the C and C++ runtimes, with their licences.
if(NOT CPACK_GENERATOR STREQUAL TGZ)
  return()
endif()
set(bin "${CPACK_TEMPORARY_DIRECTORY}/bin")
set(lib "${bin}/../lib/oledlab")

set(plugins platforms/libqxcb.so platforms/libqoffscreen.so imageformats/libqjpeg.so imageformats/libqgif.so
            platforminputcontexts/libcomposeplatforminputcontextplugin.so
            platforminputcontexts/libibusplatforminputcontextplugin.so)
foreach(plugin IN LISTS plugins)
  configure_file("${CPACK_OLEDLAB_QT_PLUGINS}/${plugin}" "${lib}/plugins/${plugin}" COPYONLY)
endforeach()
list(TRANSFORM plugins PREPEND "${CPACK_OLEDLAB_QT_PLUGINS}/")
file(GLOB programs "${bin}/oledlab*")
file(WRITE "${bin}/qt.conf" "[Paths]\nPlugins = ../lib/oledlab/plugins\n")

file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${programs} MODULES ${plugins} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_EXCLUDE_REGEXES "^(ld-linux.*|lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\\+\\+))\\.so")
foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  file(REAL_PATH "${library}" file)
  file(COPY_FILE "${file}" "${lib}/${name}")
  cmake_path(GET file FILENAME file)
  execute_process(COMMAND dpkg-query --search "*/${file}" OUTPUT_VARIABLE owner ERROR_QUIET)
  if(owner MATCHES "^([^:]+):")
    configure_file("/usr/share/doc/${CMAKE_MATCH_1}/copyright" "${bin}/../share/doc/oledlab/licences/${CMAKE_MATCH_1}.txt"
                   COPYONLY)
  endif()
endforeach()
