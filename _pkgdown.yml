template:
  bootstrap: 5

reference:
  - title: Fit a tail
    contents: [tail_fit, tail_data, tail_fit_methods, tail_diagnostics, detect_saturation, tail_test]
  - title: Use a fit
    contents: [quantile.tail_fit, plan_measurement, tail_plots]
  - title: Methods
    contents: [k_auto, tail_estimators, tail_selectors, tail_path, tail_compare, tail_tables]
  - title: Optical models
    contents: [scg_fit, scg_fit_methods, scg_model, tail_distributions]
  - title: Files and many samples
    contents: [read_channels, tail_batch, tail_study]
  - title: Look-up
    contents: [tail_glossary, tail_conditions]

articles:
  - title: Tutorials
    navbar: ~
    contents: [roguetail, readings, optics, tail-length, paper, many-samples]
