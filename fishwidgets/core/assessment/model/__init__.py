"""One likelihood for growth, mortality, selection and the recruitment season."""
