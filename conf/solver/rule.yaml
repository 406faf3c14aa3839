# A priority rule.
name: rule
