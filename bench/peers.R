# Times what an R user would run in place of workbench: cv.glmnet with its
# defaults and five inner folds, inside ten outer folds.
#
# Usage: Rscript peers.R JOB EXPRESSION.tsv OUTCOMES.tsv
#
# JOB is ridge or lasso. The outcomes are a yes/no column, or a time and an
# event. Prints as JSON the time of one pass, without loading.
arguments <- as.list(commandArgs(TRUE))
names(arguments) <- c("job", "expression", "outcomes")

read_by_id <- function(file) {
  read.delim(file, row.names = 1, check.names = FALSE)
}

main <- function() {
  outcomes <- read_by_id(arguments$outcomes)
  x <- t(as.matrix(read_by_id(arguments$expression)[rownames(outcomes)]))
  survival <- ncol(outcomes) == 2
  y <- as.matrix(outcomes)
  if (survival) {
    # glmnet refuses a time of 0, and Cox's model sees only their order.
    y <- cbind(time = outcomes[[1]] + 1, status = outcomes[[2]])
  }
  set.seed(1)
  folds <- sample(rep_len(1:10, nrow(x)))
  loadNamespace("glmnet")
  spent <- system.time(for (fold in 1:10) {
    training <- folds != fold
    fit <- glmnet::cv.glmnet(
      x[training, ], y[training, ],
      family = if (survival) "cox" else "binomial",
      alpha = c(ridge = 0, lasso = 1)[[arguments$job]], nfolds = 5
    )
    predict(fit, x[!training, ], s = "lambda.min")
  })
  # glmnet uses one core. Processor time leaves out any wait for that core.
  seconds <- spent[["user.self"]] + spent[["sys.self"]]
  cat(sprintf('{"seconds": %.3f}\n', seconds))
}

main()
