# Every setting of workbench, at its default. A flag beats a WORKBENCH_* variable
# (such as WORKBENCH_CV_LOSS), which beats this file. Other top-level keys are ignored.
workbench:
  # Every command
  db: workbench.db
  format: table          # table, csv, tsv, json or markdown
  user: ""               # the name to record beside the account; empty for the account's own
  quiet: false           # true leaves only results, warnings and errors

  # run
  # Also blend, pav-ridge, loocv, fridge and any cvK; pav and mean always run. Under folds, this default gives pav, cv5, blend, mean.
  methods: [pav, cv5, cv10, mean]
  folds: auto            # a number of folds, or loo; auto is loo for a number, and otherwise 10
  preprocess: standard   # standard (centre, unit norm, intercept) or paper (unit norm alone)
  scaling: per-fold      # per-fold, or once: far cheaper, and a little flattering
  group: ""              # the column whose samples leave together, such as a patient id; auto detects the patients
  transform: none        # none, log2 or log-cpm
  features: ""           # a file of feature ids to keep; empty for all
  grid: "1e-5:1e5:300"   # MIN:MAX:COUNT of the penalty t, log-spaced
  cv_loss: absolute      # absolute or squared
  seed: 1                # deals the folds, and draws simulations
  threads: 0             # 0 for every core; results do not depend on it
  max_memory_mb: 0       # refuse or stop work that needs more; 0 for what the machine or the job has
  max_disk_mb: 0         # refuse a command that would store more, as under a quota; 0 for what the disk has
  paths: all             # all, or none: far smaller, and reports recompute the path that they show
  executor: local        # local, or slurm
  slurm_args: ""         # further options for sbatch, such as "--partition=short --account=lab"

  # predict
  level: 0.9             # of the intervals

  # simulate, which also uses methods, grid, cv_loss, seed and threads
  recipe: described      # described (scale X, then draw y) or published (draw y first)
  replicates: 100
  tests: 100             # test vectors in each replicate
  snr: 0.5               # variance of the signal over that of the noise
  delta: 0.05            # how often the Gaussian bound may fail, for --orthonormal

  # fetch
  biostudies_url: https://www.ebi.ac.uk/biostudies
  geo_url: https://ftp.ncbi.nlm.nih.gov/geo
  cache_dir: ""          # empty for "workbench" in the user's cache folder
