# Writes cohort.tsv, a small made-up cohort, and reference.tsv, what R computes
# from it. Run it in this folder: Rscript reference.R
#
# The cohort has repeated patients, tied times and predictions, an event and a
# censoring at time 0, and a rare level whose samples are all yes.
library(survival)

set.seed(1)
n <- 80
horizon <- 6
penalty <- 0.08
age <- round(rnorm(n, sd = 0.5), 2)
male <- rbinom(n, 1, 0.5) - 0.5
signal <- rnorm(n)
risk <- age + male + signal
cohort <- data.frame(
  patient = sort(c(1:50, sample(50, n - 50, replace = TRUE))),
  age = age, male = male, female = -male, rare = c(1, 1, rep(0, n - 2)),
  score = round(3 + (signal + rnorm(n)) / 10, 3),
  amount = round(10 + risk + rnorm(n), 2),
  yes = c(1, 1, rbinom(n - 2, 1, plogis(risk[-(1:2)]))),
  time = c(0, 0, pmin(20, ceiling(rexp(n - 2, exp(risk[-(1:2)]) / 8)))),
  event = c(1, 0, rbinom(n - 2, 1, 0.7)),
  guess = round(10 + risk + rnorm(n), 1),
  p = round(0.03 + 0.94 * plogis(risk + rnorm(n)), 2),
  q = round(0.03 + 0.94 * plogis(age + rnorm(n)), 1) * 0.9 + 0.05
)
write.table(cohort, "cohort.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
cohort <- read.delim("cohort.tsv")

columns <- as.matrix(cohort[c("age", "male", "female", "rare")])
follow_up <- Surv(cohort$time, cohort$event)
centred_score <- cohort$score - mean(cohort$score)
standard_score <- centred_score / (2 * sqrt(mean(centred_score^2)))
patients <- length(unique(cohort$patient))
t_quantile <- qt(0.975, patients - 1)
exact_glm <- glm.control(epsilon = 1e-14, maxit = 100)
exact_cox <- coxph.control(eps = 1e-13, toler.chol = 1e-14, iter.max = 100)

output <- file("reference.tsv", "w")
record <- function(name, values) {
  writeLines(paste(c(name, sprintf("%.14g", values)), collapse = "\t"), output)
}

# Least squares. The shortest solution shares the effect of sex equally.
fit <- lm(amount ~ age + male + rare, cohort)
record("number coefficients", coef(fit)[c(2, 3, 3, 4)] * c(1, 0.5, -0.5, 1))
record("number working", residuals(fit))
record("number baseline", fitted(fit))

# Logistic regression, without the penalty by glm and with it by nlm.
fit <- glm(yes ~ age + male, binomial, cohort, control = exact_glm)
record("yes/no unpenalised", coef(fit)[-1])
penalised_logistic <- function(x, offset) {
  x <- cbind(1, x)
  shrink <- c(0, rep(penalty, ncol(x) - 1))
  objective <- function(beta) {
    p <- drop(plogis(offset + x %*% beta))
    structure(
      sum(shrink * beta^2) - sum(dbinom(cohort$yes, 1, p, log = TRUE)),
      gradient = 2 * shrink * beta - drop(crossprod(x, cohort$yes - p)),
      hessian = diag(2 * shrink) + crossprod(x, p * (1 - p) * x)
    )
  }
  beta <- nlm(objective, rep(0, ncol(x)), gradtol = 1e-13, steptol = 1e-14)
  beta <- beta$estimate
  list(theta = beta[-1], p = drop(plogis(offset + x %*% beta)))
}
fit <- penalised_logistic(columns, 0)
record("yes/no coefficients", fit$theta)
record("yes/no working", cohort$yes - fit$p)
record("yes/no baseline", fit$p)
record(
  "yes/no with score",
  penalised_logistic(standard_score, drop(columns %*% fit$theta))$p
)

# Cox regression. The penalty of ridge() is theta/2 times the sum of squares.
breslow <- function(formula, ...) {
  coxph(formula, cohort, ties = "breslow", control = exact_cox, ...)
}
cox_risk <- function(eta) {
  fit <- coxph(follow_up ~ eta, ties = "breslow", init = 1, iter.max = 0)
  curves <- survfit(fit, data.frame(eta = eta), ctype = 1, stype = 2)
  1 - drop(summary(curves, times = horizon)$surv)
}
record("survival unpenalised", coef(breslow(follow_up ~ age + male)))
fit <- breslow(follow_up ~ ridge(columns, theta = 2 * penalty, scale = FALSE))
eta <- drop(columns %*% coef(fit))
record("survival coefficients", coef(fit))
record("survival working", residuals(breslow(follow_up ~ offset(eta))))
record("survival baseline", cox_risk(eta))
fit <- breslow(
  follow_up ~ offset(eta) +
    ridge(standard_score, theta = 2 * penalty, scale = FALSE)
)
record("survival with score", cox_risk(eta + coef(fit) * standard_score))

# Measures, with intervals that count patients.
interval <- function(value, variance) {
  value + c(0, -1, 1) * t_quantile * sqrt(variance)
}
jackknife <- function(measure) {
  without <- sapply(unique(cohort$patient), function(patient) {
    measure(cohort[cohort$patient != patient, ])
  })
  interval(measure(cohort), var(without) * (patients - 1)^2 / patients)
}
# The sandwich estimate for the last coefficient of an lm or a glm.
sandwich <- function(fit) {
  scores <- model.matrix(fit) * residuals(fit, "response")
  influence <- rowsum(scores, cohort$patient) %*% summary(fit)$cov.unscaled
  last <- length(coef(fit))
  variance <- sum(influence[, last]^2) * patients / (patients - 1)
  interval(coef(fit)[last], variance)
}
mean_of <- function(values) sandwich(lm(values ~ 1))
auc <- function(yes, p) {
  as.numeric(pROC::auc(yes, p, levels = 0:1, direction = "<"))
}
c_index <- function(d, p) {
  concordance(Surv(d$time, d$event) ~ p, reverse = TRUE)$concordance
}

record("number mean_abs_error", mean_of(abs(cohort$amount - cohort$guess)))
record("number rmse", jackknife(function(d) sqrt(mean((d$amount - d$guess)^2))))
record("number r2", jackknife(function(d) {
  1 - sum((d$amount - d$guess)^2) / sum((d$amount - mean(d$amount))^2)
}))
record("number calibration_slope", sandwich(lm(amount ~ guess, cohort)))

record("yes/no brier", mean_of((cohort$yes - cohort$p)^2))
record("yes/no auc", jackknife(function(d) auc(d$yes, d$p)))
fit <- glm(yes ~ qlogis(p), binomial, cohort, control = exact_glm)
# A second fit makes the weights behind the covariance those of the solution.
record("yes/no calibration_slope", sandwich(update(fit, start = coef(fit))))
record(
  "yes/no brier difference",
  mean_of((cohort$yes - cohort$p)^2 - (cohort$yes - cohort$q)^2)
)
record(
  "yes/no auc difference",
  jackknife(function(d) auc(d$yes, d$p) - auc(d$yes, d$q))
)

# Times are whole, so half a unit later is just past the horizon. Versions of
# rttright differ in what the weights sum to.
weights <- drop(rttright(follow_up ~ 1, times = horizon + 0.5))
weights <- weights / mean(weights)
had_event <- cohort$event == 1 & cohort$time <= horizon
losses <- function(p) weights * (p - had_event)^2
record("survival losses", losses(cohort$p))
record("survival brier", mean_of(losses(cohort$p)))
record("survival c_index", jackknife(function(d) c_index(d, d$p)))
fit <- coxph(
  follow_up ~ log(-log(1 - p)), cohort,
  ties = "breslow", control = exact_cox, cluster = patient
)
record(
  "survival calibration_slope",
  interval(coef(fit), drop(vcov(fit)) * patients / (patients - 1))
)
record(
  "survival brier difference",
  mean_of(losses(cohort$p) - losses(cohort$q))
)
record(
  "survival c_index difference",
  jackknife(function(d) c_index(d, d$p) - c_index(d, d$q))
)

# Curves, with each sample a patient.
curve <- pROC::roc(cohort$yes, cohort$p, levels = 0:1, direction = "<")
record("roc false positive", rev(1 - curve$specificities))
record("roc true positive", rev(curve$sensitivities))
third <- floor(3 * (rank(cohort$p) - 0.5) / n)
record("bins predicted", tapply(cohort$p, third, mean))
record("yes/no bins", sapply(split(cohort$yes, third), function(yes) {
  c(mean(yes), prop.test(sum(yes), length(yes), correct = FALSE)$conf.int)
}))
risk_by_horizon <- function(d) {
  fit <- survfit(Surv(time, event) ~ 1, d, conf.type = "log-log")
  at <- summary(fit, times = horizon, extend = TRUE)
  1 - c(at$surv, at$upper, at$lower)
}
record("survival bins", sapply(split(cohort, third), risk_by_horizon))
for (k in 0:2) {
  fit <- survfit(Surv(time, event) ~ 1, cohort[third == k, ])
  steps <- rbind(fit$time, fit$n.risk, fit$n.event, fit$n.censor, fit$surv)
  record(paste("steps", k), steps)
  at <- summary(fit, times = c(0, 2.5, 6, 20, 21), extend = TRUE)
  record(paste("at risk", k), at$n.risk)
}

# Net benefit at a threshold of 0.4, by the model and of treating all.
odds <- 0.4 / 0.6
treated <- cohort$p >= 0.4
record("yes/no benefit", sapply(list(treated, TRUE), function(rows) {
  (sum(cohort$yes[rows]) - odds * sum(1 - cohort$yes[rows])) / n
}))
record("survival benefit", sapply(list(treated, TRUE), function(rows) {
  risk <- risk_by_horizon(cohort[rows, ])[1]
  mean(rows) * (risk - odds * (1 - risk))
}))
close(output)
