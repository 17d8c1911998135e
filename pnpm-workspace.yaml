packages:
  - packages/*
  - apps/*
  - bench
  - e2e
  - entries
  - scripts

# Their binaries come prebuilt, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
