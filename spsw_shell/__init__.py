"""Shell finite-element models of steel plate shear walls."""
