# Prints cv.glmnet's held-out predictions, by ridge and by the lasso, for the
# samples and folds that workbench used. Covariates are not penalised.
arguments <- as.list(commandArgs(TRUE))
names(arguments) <- c(
  "expression", "outcomes", "samples", "kind", "horizon",
  "covariates", "categorical"
)
family <- c(
  "number" = "gaussian", "yes/no" = "binomial", "survival" = "cox"
)[[arguments$kind]]

read_by_id <- function(file, ...) {
  table <- read.delim(file, check.names = FALSE, colClasses = "character", ...)
  rownames(table) <- make.unique(table[[1]])
  table[-1]
}

as_numbers <- function(table) {
  matrix(as.numeric(as.matrix(table)), nrow(table))
}

# A level becomes a 0/1 column, which is missing where the covariate is.
code_covariate <- function(name, sheet) {
  text <- sheet[[name]]
  if (name %in% strsplit(arguments$categorical, "\t")[[1]]) {
    outer(text, unique(na.omit(text)), "==") + 0
  } else {
    as.numeric(text)
  }
}

fill_from <- function(x, training) {
  means <- colMeans(x[training, , drop = FALSE], na.rm = TRUE)
  absent <- which(is.na(x), arr.ind = TRUE)
  x[absent] <- replace(means, is.nan(means), 0)[absent[, "col"]]
  x
}

# This is Breslow's estimate of the risk by the horizon.
risk_by_horizon <- function(eta, samples, training) {
  time <- samples$time[training]
  had_event <- samples$observed[training] == 1
  events <- time[had_event & time <= as.numeric(arguments$horizon)]
  at_risk <- vapply(events, function(t) sum(exp(eta[training][time >= t])), 0)
  1 - exp(-sum(1 / at_risk) * exp(eta))
}

fit_and_predict <- function(x, penalised, samples, training, alpha) {
  y <- samples$observed[training]
  smallest <- if (alpha == 0) 1e-4 else 0.02
  if (family == "cox") {
    # glmnet refuses a time of 0, and Cox's model sees only their order.
    y <- cbind(time = samples$time[training] + 1, status = y)
    smallest <- if (alpha == 0) 1e-4 else 0.1
  }
  fit <- glmnet::cv.glmnet(
    x[training, ], y,
    family = family, alpha = alpha, penalty.factor = penalised,
    nlambda = 30, lambda.min.ratio = smallest,
    foldid = as.integer(factor(samples$inner_fold[training]))
  )
  if (family == "cox") {
    risk_by_horizon(drop(predict(fit, x, s = "lambda.min")), samples, training)
  } else {
    drop(predict(fit, x, s = "lambda.min", type = "response"))
  }
}

main <- function() {
  samples <- read_by_id(arguments$samples, na.strings = c("", "NA"))
  ids <- rownames(samples)
  samples[] <- lapply(samples, as.numeric)
  genes <- t(as_numbers(read_by_id(arguments$expression, quote = "")[ids]))
  sheet <- read_by_id(arguments$outcomes, na.strings = c("", "NA"), quote = "")
  covariates <- strsplit(arguments$covariates, "\t")[[1]]
  coded <- lapply(covariates, code_covariate, sheet[ids, , drop = FALSE])
  x <- do.call(cbind, c(list(genes), coded))
  penalised <- as.numeric(seq_len(ncol(x)) <= ncol(genes))

  predicted <- matrix(NA_real_, length(ids), 2)
  for (fold in unique(samples$fold)) {
    training <- samples$fold != fold
    filled <- fill_from(x, training)
    for (alpha in 0:1) {
      all <- fit_and_predict(filled, penalised, samples, training, alpha)
      predicted[!training, alpha + 1] <- all[!training]
    }
  }
  cat(sprintf("%.17g %.17g\n", predicted[, 1], predicted[, 2]), sep = "")
}

main()
