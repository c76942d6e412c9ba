description: The example in the README.
