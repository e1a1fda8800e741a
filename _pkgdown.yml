template:
  bootstrap: 5

reference:
  - title: Fit a tail
    contents: [tail_fit, tail_data, tail_fit_methods, update.tail_fit, tail_diagnostics, detect_saturation]
  - title: Times and maxima
    contents: [tail_time, est_gev, tail_peaks]
  - title: Covariates
    contents:
      [tail_regression, tail_regression_methods, anova.tail_regression, quantile.tail_regression,
      tail_regression_residuals, autoplot.tail_regression, tail_regression_method]
  - title: Test a fit
    contents: [tail_test, tail_laws, tail_likelihood, tail_residuals]
  - title: Use a fit
    contents: [quantile.tail_fit, return_level, simulate.tail_fit, plan_measurement, tail_plots]
  - title: Methods
    contents:
      [k_auto, tail_extrapolation, tail_dependence, tail_estimators, tail_selectors, tail_path,
      tail_compare, tail_tables]
  - title: Optics
    contents: [extract_pulses, rogue_stats, scg_fit, scg_sweep, scg_sweep_methods, scg_model,
      tail_distributions]
  - title: Files and many samples
    contents: [read_channels, tail_batch, tail_answers, tidy.tail_batch, tail_pool, tail_study]
  - title: Look-up
    contents: [tail_glossary, tail_conditions]

articles:
  - title: Tutorials
    navbar: ~
    contents:
      [roguetail, real-data, readings, laws, return-levels, covariates, optics, tail-length, method,
      paper, many-samples, other-packages]
