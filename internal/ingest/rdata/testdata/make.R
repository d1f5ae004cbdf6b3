# Writes the R files that the tests read. Run it in this folder, in a UTF-8 locale: Rscript make.R
# It needs Biobase, SummarizedExperiment, DESeq2, edgeR, Matrix, survival, bit64, data.table and tibble.
suppressPackageStartupMessages({
  library(SummarizedExperiment)
  library(Biobase)
})

# One small study, which most files hold in one form or another.
genes <- c("TP53", "BRCA1", "EGFR", "MYC", "KRAS", "PTEN")
samples <- c("s1", "s2", "s3", "s4")
counts <- matrix(as.integer(outer(10 * seq_along(genes), seq_along(samples), "+")), 6, dimnames = list(genes, samples))
logged <- counts / 7
logged["EGFR", "s2"] <- NA
patients <- data.frame(
  age = c(61, 47.125, NA, 55),
  arm = factor(c("placebo", "drug", "drug", "placebo"), levels = c("placebo", "drug")),
  row.names = samples
)
symbols <- data.frame(symbol = tolower(genes), row.names = genes)

# Every version and packing.
for (version in 2:3) {
  for (packing in c("gzip", "bzip2", "xz", "none")) {
    compress <- if (packing == "none") FALSE else packing
    saveRDS(logged, sprintf("matrix_v%d_%s.rds", version, packing), version = version, compress = compress)
    save(logged, file = sprintf("matrix_v%d_%s.rda", version, packing), version = version, compress = compress)
  }
}
saveRDS(logged, "ascii.rds", ascii = TRUE)
save(logged, file = "ascii.rda", ascii = TRUE)
writeBin(serialize(logged, NULL, xdr = FALSE), "native.rds")

# Every type of column, each with a missing value.
types <- data.frame(
  logical = c(TRUE, NA, FALSE),
  integer = c(-1L, NA, .Machine$integer.max),
  double = c(0.1 + 0.2, NA, 1e-300),
  special = c(Inf, NaN, -Inf),
  text = c("a \"b\"", NA, "tab\there"),
  factor = factor(c("1", NA, "0"), levels = c("1", "0")),
  ordered = ordered(c("low", NA, "high"), levels = c("low", "high")),
  na_level = addNA(factor(c("x", NA, "x"))),
  date = as.Date(c("2020-02-29", NA, "1969-12-31")),
  idate = data.table::as.IDate(c("2001-01-01", NA, "2001-01-02")),
  time = as.POSIXct(c("2020-07-01 00:30:00", NA, "2020-01-01 23:00:00"), tz = "Europe/Berlin"),
  midnight = as.POSIXct(c("2020-07-01", NA, "2020-01-01"), tz = "Asia/Tokyo"),
  zoneless = .POSIXct(c(0, NA, 86461)),
  days = as.difftime(c(1.5, NA, 3), units = "days"),
  count64 = bit64::as.integer64(c("3000000000", NA, "-2")),
  id64 = bit64::as.integer64(c("9007199254740993", NA, "1")),
  complex = c(1i, NA, 2),
  raw = as.raw(1:3),
  list = I(list(1, NULL, "a"))
)
types$survival <- survival::Surv(c(5, NA, 7), c(1, 0, 0))
types$nested <- data.frame(a = c(1, NA, 3), b = c("x", NA, "z"))
saveRDS(types, "types.rds")

# Compact sequences, deferred strings and wrappers, which version 2 writes out in full.
compact <- function() {
  awkward <- c(1e5, 1e-4, 1 / 3, 123456.7, 1e15, 123456789012345678, 0.00012, NA)
  frame <- list(
    up = 1:8, down = 4:-3, real = 3e9:(3e9 + 7), from_integers = as.character(99998:100005),
    from_doubles = as.character(awkward), sorted = sort(c(8, 1, 7, 2, 6, 3, 5, 4) / 2),
    wrapped_text = .Internal(wrap_meta(letters[1:8], 0L, 0L)), wrapped_factor = sort(factor(rep(2:1, 4)))
  )
  structure(frame, class = "data.frame", row.names = as.character(11:18))
}
saveRDS(compact(), "compact_v3.rds", compress = FALSE)
saveRDS(compact(), "compact_v2.rds", version = 2)
huge <- 1:2e9
save(huge, counts, file = "huge_beside.rda")
saveRDS(structure(list(x = huge), class = "data.frame", row.names = c(NA, -2e9L)), "huge_frame.rds")
saveRDS(structure(list(x = 1:1e6), class = "data.frame", row.names = c(NA, -1e6L)), "million.rds")

# Strings that are marked as UTF-8 or Latin-1, and one in Windows-1252 that is not marked.
unmarked <- rawToChar(as.raw(c(0x63, 0x61, 0x66, 0xe9)))
words <- data.frame(word = c("\u03b2-actin", iconv("Z\u00fcrich", "UTF-8", "latin1"), unmarked))
saveRDS(words, "encodings_v2.rds", version = 2)
saveRDS(words, "encodings_v3.rds", compress = FALSE)

# Data frames, and the same as text. Seventeen digits keep every number exact.
write_exact <- function(frame, file, ...) {
  frame[] <- lapply(frame, function(column) if (is.double(column)) sprintf("%.17g", column) else column)
  write.csv(frame, file, ...)
}
write_exact(as.data.frame(logged), "logged.csv")
write_exact(patients, "patients.csv")
saveRDS(patients[4:1, ], "patients.rds")
saveRDS(as.data.frame(logged), "frame.rds")
saveRDS(tibble::as_tibble(logged, rownames = "gene"), "tibble_genes.rds")
wide <- data.frame(sample = samples, patients, t(logged), row.names = NULL)
saveRDS(tibble::as_tibble(wide), "tibble_samples.rds")
saveRDS(data.table::as.data.table(wide), "datatable.rds")
saveRDS(data.frame(cured = factor(c(0, 1, 1, 0)), t(logged), row.names = NULL), "coded_factor.rds")
saveRDS(setNames(patients$age, samples)[4:1], "age.rds")

# Containers.
eset <- ExpressionSet(logged, AnnotatedDataFrame(patients), AnnotatedDataFrame(symbols))
saveRDS(eset, "eset.rds")
listed <- eset
storageMode(listed) <- "list"
listed <- assayDataElementReplace(listed, "se.exprs", logged / 10)
saveRDS(listed, "eset_list.rds")
setClass("phenoData", representation(pData = "data.frame"))
setClass("exprSet", representation(exprs = "matrix", phenoData = "phenoData"))
saveRDS(new("exprSet", exprs = logged, phenoData = new("phenoData", pData = patients)), "exprset.rds")
se <- SummarizedExperiment(list(logged), colData = patients, rowData = symbols)
saveRDS(se, "se.rds")
renamed <- SummarizedExperiment(list(tpm = logged, fpkm = counts), colData = patients)
dimnames(renamed) <- list(tolower(genes), toupper(samples))
renamed$batch <- Rle(c("a", "b"), c(3, 1))
saveRDS(renamed, "se_renamed.rds")
ranges <- setNames(GRanges("chr1", IRanges(1:6, width = 10), symbol = tolower(genes)), genes)
saveRDS(SummarizedExperiment(list(unname(logged)), rowRanges = ranges, colData = patients), "se_ranged.rds")
old <- se
old@assays <- SummarizedExperiment:::.ShallowSimpleListAssays0$new(data = SimpleList(logged))
saveRDS(old, "se_old.rds", compress = "xz")
dds <- DESeq2::DESeqDataSetFromMatrix(counts, patients, ~arm)
assay(dds, "mu") <- logged
saveRDS(dds, "dds.rds", compress = "xz")
saveRDS(edgeR::DGEList(counts, samples = patients, genes = symbols), "dge.rds")
targets <- data.frame(patients, row.names = NULL)
saveRDS(new("EList", list(E = logged, targets = targets, genes = symbols, weights = counts)), "elist.rds")
sparse <- Matrix::Matrix(counts * (counts %% 3 == 0) * (col(counts) != 2), sparse = TRUE)
by_row <- as(sparse, "RsparseMatrix")
triplets <- as(sparse, "TsparseMatrix")
dense <- as(sparse, "unpackedMatrix")
symmetric <- Matrix::crossprod(sparse)
in_se <- SummarizedExperiment(list(counts = sparse))
save(sparse, by_row, triplets, dense, symmetric, in_se, file = "sparse.rda")
saveRDS(SummarizedExperiment(list(counts = DelayedArray::DelayedArray(counts)), colData = patients), "delayed.rds")
setClass("Seurat", representation(assays = "list", meta.data = "data.frame"))
saveRDS(new("Seurat", assays = list(RNA = counts), meta.data = patients), "seurat.rds")

# Lists and workspaces.
shuffled <- patients[c(3, 1, 4, 2), ]
save(logged, shuffled, symbols, file = "by_name.RData")
saveRDS(list(x = unname(t(logged)), y = patients$age), "by_position.rds")
saveRDS(list(train = list(x = logged, y = patients$age), test = list(x = counts, y = 4:1)), "two_lists.rds")
saveRDS(list(x1 = unname(t(logged)), y1 = patients$age, x2 = unname(t(counts)), y2 = 4:1), "contested.rds")
saveRDS(unname(t(logged)), "nameless.rds")
saveRDS(list(x = unname(t(logged)), y = c(1, 2, 2, 1)), "classes.rds")
saveRDS(list(x = unname(t(logged)), info = data.frame(id = 4:1, age = patients$age)), "numbered.rds")
saveRDS(list(x = unname(t(logged)), info = targets[c(3, 1, 4, 2), ]), "sorted.rds")
saveRDS(list(x = unname(logged[1:4, ]), y = patients$age), "square.rds")
saveRDS(list(x = logged, info = shuffled, y = 4:1), "two_orders.rds")
saveRDS(list(x = logged, mean = 1:6, result = data.frame(p = 1:6 / 10, row.names = genes)), "about_features.rds")
saveRDS(list(se = se, later = transform(shuffled, age = age + 1), more = setNames(4:1, rev(samples))), "se_beside.rds")
saveRDS(edgeR::DGEList(rbind(counts, "__no_feature" = 9L)), "dge_htseq.rds")
save(se, eset, file = "twins.rda")
save(se, dds, file = "rivals.rda", compress = "xz")

# Code of every kind, and then data. The function's environment holds the assays of the ExpressionSet.
early <- local({
  assays <- assayData(eset)
  delayedAssign("promise", stop("this must never run"))
  compiler::cmpfun(function(x, ...) for (i in x) if (i > 1) print(sapply(x, function(y) y[i] + 1)))
})
dots <- (function(...) environment())(1, b = 2)
code <- list(sum, `if`, quote(a + b), expression(1, x), y ~ x, stats::sd, as.environment("package:stats"),
             new("externalptr"), baseenv(), emptyenv(), as.name("x"), pairlist(a = 1), as.raw(1), 1i)
fit <- lm(age ~ arm, patients)
save(early, dots, code, fit, eset, file = "workspace.RData", compress = FALSE)
save(early, fit, file = "no_data.RData")
ballast <- local({
  numbers <- numeric(1e6)
  function() numbers
})
save(ballast, counts, file = "ballast.rda", compress = "xz")
