theory Steps
  imports "Vouchsafe.Driver" {{ imports | join(" ") }}
begin

ML \<open>Driver.check_in @{theory}\<close>

end
