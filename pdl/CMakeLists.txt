hawser_library(pdl pdl)
target_link_libraries(hawser_pdl PUBLIC hawser::engine)

if(HAWSER_USE_XLSX)
    hawser_optional_libraries(hawser_pdl HAWSER_READS_XLSX zip expat)
endif()
if(HAWSER_USE_UCHARDET AND HAWSER_USE_PLATFORM AND UNIX)
    hawser_optional_libraries(hawser_pdl HAWSER_HAS_UCHARDET uchardet)
endif()
