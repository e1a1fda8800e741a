library(testthat)
library(roguetail)

# The slowest files start with skip_on_cran(), which keeps the whole check within ten minutes.
test_check("roguetail")
