# The Python package installs from a wheel and from a git URL, and works outside the checkout.
python_packages mypy pytest numpy python-flint 'dask[distributed]'
project=$PWD
package=$project/bindings/python
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mypy --strict "$package/src/fffactor" "$package/examples"

pip wheel --quiet --no-deps --wheel-dir "$work" "$package"
pip install --quiet --force-reinstall "$work"/fffactor-*-py3-none-linux_*.whl
cd "$work"
pytest --quiet "$package"

# pip builds in a clone of its own. As in 45-cargo.sh, that build is unoptimised and stays out of the
# usual target folder. The environment is empty, so this also shows that the package needs no other.
python3 -m venv bare
CARGO_TARGET_DIR=$project/target/packaging CARGO_PROFILE_DEV_OPT_LEVEL=0 FFFACTOR_CARGO_PROFILE=dev \
    bare/bin/pip install --quiet "git+file://$project@$(git -C "$project" rev-parse HEAD)#subdirectory=bindings/python"
answer=$(bare/bin/python -c 'from fffactor import GF; print(GF(2**8).poly("x^2 + a^2").factor())')
[ "$answer" = '(x + a)^2' ]
