test_that("the core's exceptions are known under any compiler's names for them", {
  throw <- function(type, message = "") {
    core(stop(errorCondition(message, class = c(type, "C++Error"))))
  }
  for (type in c("roguetail::Error", "N9roguetail5ErrorE", "class roguetail::Error")) {
    expect_refused(throw(type, "constant|All equal."), "constant", "^All equal")
  }
  for (type in c("std::bad_alloc", "St9bad_alloc", "std::length_error")) {
    expect_refused(throw(type), "limit", "Memory")
  }
  for (type in c("std::system_error", "std::__1::system_error", "NSt3__112system_errorE")) {
    expect_refused(throw(type), "limit", "thread")
  }
  expect_refused(throw("std::logic_error", "a|b"), "estimate", "a[|]b")
})
