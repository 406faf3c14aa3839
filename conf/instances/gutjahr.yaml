# Random projects with measures to buy, after Gutjahr, Strauss and Wagner.
generator: gutjahr
