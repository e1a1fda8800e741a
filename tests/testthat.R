library(testthat)
library(roguetail)

test_check("roguetail")
