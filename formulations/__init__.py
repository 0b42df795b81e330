"""What is asked of a plant: free variables, objectives and named limits."""
