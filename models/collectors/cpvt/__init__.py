"""A concentrating photovoltaic and thermal (CPVT) module, after Kurşun (2020)."""
