# The crate builds from its package, and the command installs from a git URL.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# These builds share compiled dependencies with each other. They stay out of the usual target folder,
# where they would replace the libraries. Without optimisation they are quick.
export CARGO_TARGET_DIR=$PWD/target/packaging CARGO_PROFILE_DEV_OPT_LEVEL=0

cargo package --locked --allow-dirty
cargo install --git "file://$PWD" --rev "$(git rev-parse HEAD)" --features cli --locked --debug --root "$work" fffactor
"$work/bin/fffactor" --version | grep fffactor
