# Made at installation, last of all: checking the defaults would be a seventh of a small fit's time.
default_estimator <- est_hill()
default_settings <- tail_settings()
