# Every code block and relative link in the manual.
apt_packages build-essential
python_packages markdown-it-py
python -c 'import fffactor' 2> /dev/null || python_packages ./bindings/python
make library
cargo build --locked --features cli
python -m unittest discover --start-directory scripts --pattern 'check_docs_test.py'
git ls-files -z '*.md' | xargs -0 python scripts/check_docs.py
