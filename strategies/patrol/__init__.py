"""The security games: patrols that an attacker who knows their odds still can't exploit."""
