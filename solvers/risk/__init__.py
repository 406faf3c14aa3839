"""When will the project finish, and what drives that?"""
