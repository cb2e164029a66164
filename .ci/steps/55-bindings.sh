# The Go and Node examples, against an installed library. Each must print its main.out.
apt_packages build-essential pkg-config
command -v go > /dev/null || apt_packages golang-go
command -v npm > /dev/null || apt_packages nodejs npm
# Go's cache remembers pkg-config's answers, so the prefix stays the same from run to run.
prefix=$PWD/target/bindings
make install PREFIX="$prefix"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib

cd bindings/go
gofmt -d . | diff /dev/null -
go vet .
go run . | diff main.out -

cd ../node
# The lock file names versions and hashes, and no registry.
diff /dev/null <(grep '"resolved"' package-lock.json)
npm ci --ignore-scripts --no-audit --no-fund
node main.js | diff main.out -
