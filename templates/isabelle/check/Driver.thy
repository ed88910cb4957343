theory Driver
  imports Main
begin

ML_file \<open>Driver.ML\<close>

end
