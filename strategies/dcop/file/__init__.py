"""Problems in pyDcop's YAML."""
