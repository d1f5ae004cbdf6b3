# The checks are the steps of .ci/run, so that what passes here passes there.
.PHONY: build setup lint test race arm64 cross ci bench

build: ## the program, as ./workbench
	CGO_ENABLED=0 go build -o workbench ./cmd/workbench

setup: ## installs what the checks need, on Debian
	.ci/run install_packages

lint:
	.ci/run check_format check_modules lint_go lint_python lint_r

test:
	.ci/run test_all

race:
	.ci/run test_race

arm64: ## the NEON kernels, under emulation on other processors
	.ci/run test_arm64

cross: ## compiles every release target
	.ci/run compile_release_targets

ci: ## all of the checks
	.ci/run

bench:
	CGO_ENABLED=0 go run ./bench
