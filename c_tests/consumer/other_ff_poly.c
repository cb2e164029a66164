// Stands in for another library that exports one of our names.
int ff_poly_from_roots(int count) { return count + 1; }
