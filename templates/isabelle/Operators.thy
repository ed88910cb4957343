abbreviation quot :: "int \<Rightarrow> int \<Rightarrow> int" where
  "quot a b \<equiv> sgn a * sgn b * (abs a div abs b)"

abbreviation rem :: "int \<Rightarrow> int \<Rightarrow> int" where
  "rem a b \<equiv> sgn a * (abs a mod abs b)"
