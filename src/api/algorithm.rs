//! A context's choice of algorithms. No result depends on it.

use super::Context;
use crate::factor::{Algorithm, DistinctDegreeMethod, IrreducibilityTest, Methods};
use crate::runtime::Result;

impl Context {
    /// The algorithm that factors.
    pub fn algorithm(&self) -> Algorithm {
        self.methods.algorithm
    }

    /// Chooses the algorithm of [`factor`](Self::factor) and of the other calls that return
    /// irreducible factors. Root finding does not use it.
    ///
    /// A field outside the algorithm's reach is refused with
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), and the setting stays as it was.
    /// An extension field that inherits such a setting refuses those calls instead.
    pub fn set_algorithm(&mut self, algorithm: Algorithm) -> Result<()> {
        let methods = Methods { algorithm, ..self.methods };
        methods.check_reach(self.field().spec()).map(|()| self.methods = methods)
    }

    /// The method of distinct-degree factorization.
    pub fn distinct_degree_method(&self) -> DistinctDegreeMethod {
        self.methods.distinct_degree
    }

    /// Chooses that method, for the stage itself, the algorithms that have it and Ben-Or's test.
    /// [`Algorithm::KaltofenShoup`] always factors by baby and giant steps.
    pub fn set_distinct_degree_method(&mut self, method: DistinctDegreeMethod) {
        self.methods.distinct_degree = method;
    }

    /// The test of [`is_irreducible`](Self::is_irreducible).
    pub fn irreducibility_test(&self) -> IrreducibilityTest {
        self.methods.irreducibility
    }

    /// Chooses that test.
    pub fn set_irreducibility_test(&mut self, test: IrreducibilityTest) {
        self.methods.irreducibility = test;
    }
}
