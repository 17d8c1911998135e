packages:
  - packages/*
  - apps/*

# The root package is the published one, so it cannot depend on workspace packages.
# Hoisting lets its tests and benchmarks import them all the same. Connectors rely on it too: with
# no dependencies of its own, a new one works without an install.
publicHoistPattern:
  - "@shelfsync/*"

# Their binaries come prebuilt, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
