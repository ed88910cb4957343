section \<open>The laws about shifts, masks and conversions between widths\<close>

theory WordLaws
  imports Laws
begin

text \<open>
  Each says exactly what its twin in \<open>coq/Words/WordLaws.v\<close> says.
  As with the other laws, a theory of conditions gets a copy of those that it cites, so a lemma
  has no blank line inside.
\<close>

lemma fields_disjoint:
  fixes a b n m :: int
  shows "0 \<le> n \<longrightarrow> m = 2 ^ nat n \<longrightarrow> a mod m = 0 \<longrightarrow>
    0 \<le> b \<and> b < m \<longrightarrow>
    Bit_Operations.and a b = 0"
  using and_halves [of n m b 0 b a] by auto

lemma fields_apart:
  fixes a m c d :: int
  shows "a = m * c + d \<longrightarrow> 0 \<le> d \<and> d < m \<longrightarrow>
    a div m = c \<and> a mod m = d"
  using int_div_pos_eq [of a m c d] int_mod_pos_eq [of a m c d] by blast

lemma mask_complemented:
  fixes a b c n m :: int
  shows "0 \<le> n \<longrightarrow> m = 2 ^ nat n \<longrightarrow>
    0 \<le> a \<and> a < m \<longrightarrow> c = m - 1 - b \<longrightarrow>
    Bit_Operations.and a c = a - Bit_Operations.and a b"
proof (intro impI)
  assume modulus: "m = 2 ^ nat n" and small: "0 \<le> a \<and> a < m" and rest: "c = m - 1 - b"
  let ?x = "Bit_Operations.and a b" and ?y = "Bit_Operations.and a (Bit_Operations.not b)"
  from modulus small have fits: "take_bit (nat n) a = a" by (simp add: take_bit_int_eq_self)
  have "c = Bit_Operations.not b + m" unfolding rest not_int_def by simp
  with modulus have low: "take_bit (nat n) c = take_bit (nat n) (Bit_Operations.not b)"
    by (simp add: take_bit_eq_mod)
  have narrow:
    "Bit_Operations.and (take_bit (nat n) a) z = Bit_Operations.and a (take_bit (nat n) z)"
    for z by (rule bit_eqI) (auto simp add: bit_and_iff bit_take_bit_iff)
  from narrow [of c] narrow [of "Bit_Operations.not b"] have same: "Bit_Operations.and a c = ?y"
    unfolding fits low by (simp only:)
  have disjoint: "Bit_Operations.and ?x ?y = 0"
    by (rule bit_eqI) (auto simp add: bit_and_iff bit_not_iff)
  have together: "Bit_Operations.or ?x ?y = a"
    by (rule bit_eqI) (auto simp add: bit_and_iff bit_or_iff bit_not_iff)
  from plus_and_or [of ?x ?y] same disjoint together
  show "Bit_Operations.and a c = a - ?x" by linarith
qed

lemma shift_wraps:
  fixes p w a m k :: int
  shows "0 < m \<longrightarrow> 0 < k \<longrightarrow> w = m * k \<longrightarrow>
    p = m * a \<longrightarrow> p mod w = m * (a mod k)"
  by (simp add: mod_mult_mult1)

lemma shift_fits:
  fixes k n m :: int
  shows "0 \<le> k \<and> k < n \<longrightarrow> m = 2 ^ nat n \<longrightarrow>
    2 * 2 ^ nat k \<le> m"
proof (intro impI)
  assume inside: "0 \<le> k \<and> k < n" and modulus: "m = 2 ^ nat n"
  from inside have "(2 :: int) ^ Suc (nat k) \<le> 2 ^ nat n" by (intro power_increasing) auto
  then show "2 * 2 ^ nat k \<le> m" unfolding modulus power_Suc .
qed

lemma modulus_narrowed:
  fixes a w m k :: int
  shows "0 < m \<longrightarrow> 0 < k \<longrightarrow> w = m * k \<longrightarrow>
    (a mod w) mod m = a mod m"
  by (simp add: mod_mod_cancel)

lemma negative_wraps:
  fixes a m :: int
  shows "0 - m \<le> a \<and> a < 0 \<longrightarrow> a div m = 0 - 1 \<and> a mod m = a + m"
  using fields_apart [of a m "- 1" "a + m"] by auto

lemma xor_commutes:
  fixes a b :: int
  shows "Bit_Operations.xor a b = Bit_Operations.xor b a"
  by (rule bit_eqI) (auto simp add: bit_xor_iff)

lemma xor_associates:
  fixes a b c :: int
  shows "Bit_Operations.xor (Bit_Operations.xor a b) c =
    Bit_Operations.xor a (Bit_Operations.xor b c)"
  by (rule bit_eqI) (auto simp add: bit_xor_iff)

lemma xor_cancels:
  fixes a b c d :: int
  shows "c = Bit_Operations.xor a b \<longrightarrow> d = b \<longrightarrow>
    Bit_Operations.xor c d = a"
  by (intro impI, rule bit_eqI) (auto simp add: bit_xor_iff)

end
