test_that("each row is that procedure's own fit", {
  x <- optical(1500, limit = 1e6)
  table <- seeded(1, tail_compare(x))
  fits <- seeded(1, Map(tail_fit, list(x), table$estimator, table$selector))
  expect_identical(table$procedure, 1:10)
  expect_identical(table$gamma, sapply(fits, `[[`, "gamma"))
  expect_identical(rbind(table$conf_low, table$conf_high), sapply(fits, `[[`, "conf_int"))
  expect_true(all(table$trim > 0))
})

test_that("a procedure that fails leaves a row with the reason", {
  table <- seeded(1, tail_compare(c(rep(2, 30), rep(1, 30)), saturation = "none"))
  expect_identical(is.na(table$gamma), !is.na(table$error))
  expect_true(anyNA(table$gamma) && !all(is.na(table$gamma)))
  expect_match(tail_compare(1:5)$error, "at least 11")
})
