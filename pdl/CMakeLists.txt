hawser_library(pdl pdl)
target_link_libraries(hawser_pdl PUBLIC hawser::engine)
