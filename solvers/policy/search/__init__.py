"""The search behind `auto`: over priority lists with added start-start links, and over modes."""
