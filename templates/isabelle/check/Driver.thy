theory Driver
  imports Main
begin

ML_file \<open>Release.ML\<close>
ML_file \<open>Driver.ML\<close>

end
