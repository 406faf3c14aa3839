# When will it finish, and what drives that?
name: risk
