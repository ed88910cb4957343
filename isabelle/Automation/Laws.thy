section \<open>The laws that the proofs of conditions cite\<close>

theory Laws
  imports Main
begin

text \<open>
  A theory of conditions imports only Main, so it gets a copy of each lemma that it cites, and of the
  earlier ones that those mention. A lemma must therefore have no blank line inside. The laws that
  have a twin in \<open>coq/Automation/Laws.v\<close> say exactly what the twin says.
\<close>

abbreviation quot :: "int \<Rightarrow> int \<Rightarrow> int" where
  "quot a b \<equiv> sgn a * sgn b * (abs a div abs b)"

abbreviation rem :: "int \<Rightarrow> int \<Rightarrow> int" where
  "rem a b \<equiv> sgn a * (abs a mod abs b)"

subsection \<open>Logic\<close>

lemma right_unless_left: "(\<not> A \<Longrightarrow> B) \<Longrightarrow> A \<or> B"
  by blast

lemma both_ways: "A \<longrightarrow> B \<Longrightarrow> B \<longrightarrow> A \<Longrightarrow> A \<longleftrightarrow> B"
  by blast

lemma classically:
  fixes A B :: bool and P R :: "int \<Rightarrow> bool"
  shows "A \<longrightarrow> B \<Longrightarrow> \<not> A \<or> B"
    and "A \<longleftrightarrow> B \<Longrightarrow> A \<and> B \<or> \<not> A \<and> \<not> B"
    and "\<not> \<not> A \<Longrightarrow> A"
    and "\<not> (A \<and> B) \<Longrightarrow> \<not> A \<or> \<not> B"
    and "\<not> (A \<or> B) \<Longrightarrow> \<not> A \<and> \<not> B"
    and "\<not> (A \<longrightarrow> B) \<Longrightarrow> A \<and> \<not> B"
    and "\<not> (A \<longleftrightarrow> B) \<Longrightarrow> A \<and> \<not> B \<or> \<not> A \<and> B"
    and "\<not> (\<forall>k. R k \<longrightarrow> P k) \<Longrightarrow> \<exists>k. R k \<and> \<not> P k"
    and "\<not> (\<exists>k. R k \<and> P k) \<Longrightarrow> \<forall>k. R k \<longrightarrow> \<not> P k"
    and "\<not> (\<forall>k. P k) \<Longrightarrow> \<exists>k. \<not> P k"
    and "\<not> (\<exists>k. P k) \<Longrightarrow> \<forall>k. \<not> P k"
  by blast+

lemma if_cases:
  fixes a b :: int
  shows "A \<and> (if A then a else b) = a \<or> \<not> A \<and> (if A then a else b) = b"
  by (cases A) simp_all

lemma same_at:
  fixes f :: "int \<Rightarrow> int"
  shows "i = j \<longrightarrow> f i = f j"
  by simp

lemma same_at2:
  fixes f :: "int \<Rightarrow> int \<Rightarrow> int"
  shows "i = j \<longrightarrow> k = l \<longrightarrow> f i k = f j l"
  by simp

lemma same_at3:
  fixes f :: "int \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int"
  shows "i = j \<longrightarrow> k = l \<longrightarrow> m = n \<longrightarrow> f i k m = f j l n"
  by simp

lemma same_at4:
  fixes f :: "int \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int"
  shows "i = j \<longrightarrow> k = l \<longrightarrow> m = n \<longrightarrow> p = q \<longrightarrow> f i k m p = f j l n q"
  by simp

subsection \<open>Absolute value, minimum and maximum\<close>

lemma abs_cases:
  fixes a :: int
  shows "(0 \<le> a \<and> abs a = a) \<or> (a < 0 \<and> abs a = 0 - a)"
  by linarith

lemma abs_bounds:
  fixes a :: int
  shows "a \<le> abs a \<and> 0 - a \<le> abs a"
  by linarith

lemma min_cases:
  fixes a b :: int
  shows "(a \<le> b \<and> min a b = a) \<or> (b < a \<and> min a b = b)"
  by linarith

lemma min_bounds:
  fixes a b :: int
  shows "min a b \<le> a \<and> min a b \<le> b"
  by linarith

lemma max_cases:
  fixes a b :: int
  shows "(b \<le> a \<and> max a b = a) \<or> (a < b \<and> max a b = b)"
  by linarith

lemma max_bounds:
  fixes a b :: int
  shows "a \<le> max a b \<and> b \<le> max a b"
  by linarith

subsection \<open>Products\<close>

lemma product_sign:
  fixes a b :: int
  shows "0 \<le> a \<longrightarrow> 0 \<le> b \<longrightarrow> 0 \<le> a * b"
  using mult_nonneg_nonneg [of a b] by blast

lemma square_sign:
  fixes a :: int
  shows "0 \<le> a * a"
  by (rule zero_le_square)

lemma product_zero:
  fixes a b :: int
  shows "a = 0 \<longrightarrow> a * b = 0"
  by simp

subsection \<open>Division that floors\<close>

lemma floored:
  fixes a b :: int
  shows "0 < b \<longrightarrow> a = b * (a div b) + a mod b \<and> 0 \<le> a mod b \<and> a mod b < b"
proof (intro impI conjI)
  assume positive: "0 < b"
  show "a = b * (a div b) + a mod b" by (rule mult_div_mod_eq [symmetric])
  from positive show "0 \<le> a mod b" by (rule pos_mod_sign)
  from positive show "a mod b < b" by (rule pos_mod_bound)
qed

lemma floored_by_negative:
  fixes a b :: int
  shows "b < 0 \<longrightarrow> a = b * (a div b) + a mod b \<and> b < a mod b \<and> a mod b \<le> 0"
proof (intro impI conjI)
  assume negative: "b < 0"
  show "a = b * (a div b) + a mod b" by (rule mult_div_mod_eq [symmetric])
  from negative show "b < a mod b" by (rule neg_mod_bound)
  from negative show "a mod b \<le> 0" by (rule neg_mod_sign)
qed

lemma floored_size:
  fixes a b :: int
  shows "0 < b \<longrightarrow> 0 \<le> a \<longrightarrow> (0 \<le> a div b \<and> a div b \<le> a) \<and> a mod b \<le> a"
proof (intro impI)
  assume positive: "0 < b" and natural: "0 \<le> a"
  define q where "q = a div b"
  define r where "r = a mod b"
  have parts: "a = b * q + r \<and> 0 \<le> r \<and> r < b"
    unfolding q_def r_def by (rule floored [THEN mp, OF positive])
  have above: "0 \<le> q"
    unfolding q_def pos_imp_zdiv_nonneg_iff [OF positive] by (rule natural)
  from positive have "1 \<le> b" by linarith
  from mult_right_mono [OF this above] have "q \<le> b * q" unfolding mult_1_left .
  with parts above have "(0 \<le> q \<and> q \<le> a) \<and> r \<le> a" by linarith
  then show "(0 \<le> a div b \<and> a div b \<le> a) \<and> a mod b \<le> a" unfolding q_def r_def .
qed

lemma floored_small:
  fixes a b :: int
  shows "0 \<le> a \<and> a < b \<longrightarrow> a div b = 0 \<and> a mod b = a"
  by (simp add: div_pos_pos_trivial mod_pos_pos_trivial)

lemma floored_once:
  fixes a b :: int
  shows "b \<le> a \<and> a < 2 * b \<longrightarrow> a div b = 1 \<and> a mod b = a - b"
proof (rule impI)
  assume between: "b \<le> a \<and> a < 2 * b"
  from between have positive: "0 < b" by linarith
  from between have large: "b \<le> a" by linarith
  from between have "0 \<le> a - b \<and> a - b < b" by linarith
  note rest = floored_small [THEN mp, OF this]
  show "a div b = 1 \<and> a mod b = a - b"
    unfolding div_pos_geq [OF positive large] mod_pos_geq [OF positive large]
    unfolding rest [THEN conjunct1] rest [THEN conjunct2] by simp
qed

subsection \<open>Division that truncates\<close>

lemma times_sign:
  fixes a x :: int
  shows "(0 < a \<and> sgn a * x = x) \<or> (a = 0 \<and> sgn a * x = 0) \<or> (a < 0 \<and> sgn a * x = 0 - x)"
  by (rule linorder_cases [of a 0]) simp_all

lemma quot_and_rem:
  fixes a b :: int
  shows "a = b * quot a b + rem a b"
proof -
  have gathered: "b * (s * t * q) + s * r = s * (b * t * q + r)" for s t q r :: int
    by (simp add: algebra_simps)
  show ?thesis
    unfolding gathered unfolding abs_sgn [of b, symmetric] unfolding mult_div_mod_eq
    by (rule sgn_mult_abs [symmetric])
qed

lemma rem_by_sign:
  fixes a b r :: int
  assumes "b \<noteq> 0" and "r = rem a b"
  shows "(0 < a \<and> 0 \<le> r \<and> r < abs b) \<or> (a = 0 \<and> r = 0) \<or> (a < 0 \<and> 0 - abs b < r \<and> r \<le> 0)"
proof -
  define m where "m = abs a mod abs b"
  from assms(1) have positive: "0 < abs b" by linarith
  have above: "0 \<le> m" unfolding m_def by (rule pos_mod_sign [OF positive])
  have below: "m < abs b" unfolding m_def by (rule pos_mod_bound [OF positive])
  have "sgn a * m = r" unfolding m_def by (rule assms(2) [symmetric])
  from times_sign [where a = a and x = m, unfolded this] above below show ?thesis by linarith
qed

lemma truncated:
  fixes a b :: int
  shows "0 < b \<longrightarrow> 0 \<le> a \<longrightarrow> a = b * quot a b + rem a b \<and> 0 \<le> rem a b \<and> rem a b < b"
proof (rule impI, rule impI, rule conjI [OF quot_and_rem])
  assume signs: "0 < b" "0 \<le> a"
  define r where "r = rem a b"
  from signs have "b \<noteq> 0" by linarith
  from rem_by_sign [OF this r_def] signs have "0 \<le> r \<and> r < b" by linarith
  then show "0 \<le> rem a b \<and> rem a b < b" unfolding r_def .
qed

lemma truncated_negative:
  fixes a b :: int
  shows "0 < b \<longrightarrow> a \<le> 0 \<longrightarrow> a = b * quot a b + rem a b \<and> 0 - b < rem a b \<and> rem a b \<le> 0"
proof (rule impI, rule impI, rule conjI [OF quot_and_rem])
  assume signs: "0 < b" "a \<le> 0"
  define r where "r = rem a b"
  from signs have "b \<noteq> 0" by linarith
  from rem_by_sign [OF this r_def] signs have "0 - b < r \<and> r \<le> 0" by linarith
  then show "0 - b < rem a b \<and> rem a b \<le> 0" unfolding r_def .
qed

lemma truncated_by_negative:
  fixes a b :: int
  shows "b < 0 \<longrightarrow> a = b * quot a b + rem a b \<and>
    ((0 \<le> a \<and> 0 \<le> rem a b \<and> rem a b < 0 - b) \<or> (a < 0 \<and> b < rem a b \<and> rem a b \<le> 0))"
proof (rule impI, rule conjI [OF quot_and_rem])
  assume negative: "b < 0"
  define r where "r = rem a b"
  from negative have "b \<noteq> 0" by linarith
  from rem_by_sign [OF this r_def] negative
  have "(0 \<le> a \<and> 0 \<le> r \<and> r < 0 - b) \<or> (a < 0 \<and> b < r \<and> r \<le> 0)" by linarith
  then show "(0 \<le> a \<and> 0 \<le> rem a b \<and> rem a b < 0 - b) \<or> (a < 0 \<and> b < rem a b \<and> rem a b \<le> 0)"
    unfolding r_def .
qed

lemma truncated_size:
  fixes a b :: int
  shows "b \<noteq> 0 \<longrightarrow>
    (0 \<le> a \<and> 0 - a \<le> quot a b \<and> quot a b \<le> a) \<or> (a < 0 \<and> a \<le> quot a b \<and> quot a b \<le> 0 - a)"
proof (rule impI)
  assume "b \<noteq> 0"
  then have positive: "0 < abs b" by linarith
  define m where "m = abs a div abs b"
  define x where "x = sgn b * m"
  define q where "q = quot a b"
  have small: "0 \<le> m \<and> m \<le> abs a"
    unfolding m_def by (rule floored_size [THEN mp, THEN mp, THEN conjunct1, OF positive abs_ge_zero])
  from times_sign [where a = b and x = m, folded x_def] small
  have inside: "0 - abs a \<le> x \<and> x \<le> abs a" by linarith
  have "sgn a * x = q" unfolding q_def x_def m_def by (rule mult.assoc [symmetric])
  from times_sign [where a = a and x = x, unfolded this] inside
  have "(0 \<le> a \<and> 0 - a \<le> q \<and> q \<le> a) \<or> (a < 0 \<and> a \<le> q \<and> q \<le> 0 - a)" by linarith
  then show "(0 \<le> a \<and> 0 - a \<le> quot a b \<and> quot a b \<le> a) \<or> (a < 0 \<and> a \<le> quot a b \<and> quot a b \<le> 0 - a)"
    unfolding q_def .
qed

lemma truncated_as_floored:
  fixes a b :: int
  shows "0 < b \<longrightarrow> 0 \<le> a \<longrightarrow> quot a b = a div b \<and> rem a b = a mod b"
proof (intro impI)
  assume positive: "0 < b" and natural: "0 \<le> a"
  show "quot a b = a div b \<and> rem a b = a mod b"
  proof (cases "a = 0")
    case True
    then show ?thesis by simp
  next
    case False
    with natural have nonzero: "0 < a" by linarith
    show ?thesis
      unfolding sgn_pos [OF positive] sgn_pos [OF nonzero] abs_of_pos [OF positive] abs_of_pos [OF nonzero]
      by simp
  qed
qed

subsection \<open>Powers\<close>

lemma power_zero:
  fixes a n :: int
  shows "n = 0 \<longrightarrow> a ^ nat n = 1"
  by simp

lemma power_positive:
  fixes a n :: int
  shows "0 < a \<longrightarrow> 0 \<le> n \<longrightarrow> 0 < a ^ nat n"
  by simp

lemma power_natural:
  fixes a n :: int
  shows "0 \<le> a \<longrightarrow> 0 \<le> a ^ nat n"
  by simp

lemma power_next:
  fixes a m n :: int
  shows "0 \<le> m \<longrightarrow> n = m + 1 \<longrightarrow> a ^ nat n = a * a ^ nat m"
proof (intro impI)
  assume "0 \<le> m" and "n = m + 1"
  then have exponent: "nat n = Suc (nat m)" by linarith
  show "a ^ nat n = a * a ^ nat m" unfolding exponent by (rule power_Suc)
qed

lemma power_step:
  fixes a n :: int
  shows "0 < n \<longrightarrow> a ^ nat n = a * a ^ nat (n - 1)"
proof (rule impI)
  assume "0 < n"
  then have exponent: "nat n = Suc (nat (n - 1))" by linarith
  show "a ^ nat n = a * a ^ nat (n - 1)" unfolding exponent by (rule power_Suc)
qed

lemma power_monotone:
  fixes a m n :: int
  shows "0 < a \<longrightarrow> m \<le> n \<longrightarrow> a ^ nat m \<le> a ^ nat n"
proof (intro impI)
  assume positive: "0 < a" and ordered: "m \<le> n"
  from positive have "1 \<le> a" by linarith
  with nat_mono [OF ordered] show "a ^ nat m \<le> a ^ nat n" by (rule power_increasing)
qed

lemma power_grows:
  fixes a n :: int
  shows "1 < a \<longrightarrow> 0 \<le> n \<longrightarrow> n < a ^ nat n"
proof (intro impI)
  assume large: "1 < a" and natural: "0 \<le> n"
  have "int k < a ^ k" for k
  proof (induction k)
    case 0
    show ?case by simp
  next
    case (Suc k)
    from large have two: "2 \<le> a" by linarith
    from Suc.IH have "0 \<le> a ^ k" by linarith
    from mult_right_mono [OF two this] Suc.IH show ?case unfolding power_Suc of_nat_Suc by linarith
  qed
  from this [of "nat n"] show "n < a ^ nat n" unfolding nat_0_le [OF natural] .
qed

lemma power_sum:
  fixes a m n k :: int
  shows "0 \<le> m \<longrightarrow> 0 \<le> n \<longrightarrow> k = m + n \<longrightarrow> a ^ nat k = a ^ nat m * a ^ nat n"
proof (intro impI)
  assume "0 \<le> m" and "0 \<le> n" and "k = m + n"
  then have exponent: "nat k = nat m + nat n" by linarith
  show "a ^ nat k = a ^ nat m * a ^ nat n" unfolding exponent by (rule power_add)
qed

lemma power_even:
  fixes a n b m :: int
  shows "b = a * a \<longrightarrow> 0 \<le> m \<longrightarrow> n = 2 * m \<longrightarrow> a ^ nat n = b ^ nat m"
proof (intro impI)
  assume square: "b = a * a" and halves: "0 \<le> m" "n = 2 * m"
  from halves have exponent: "nat n = nat m + nat m" by linarith
  show "a ^ nat n = b ^ nat m" unfolding exponent square power_mult_distrib by (rule power_add)
qed

lemma power_odd:
  fixes a n b m :: int
  shows "b = a * a \<longrightarrow> 0 \<le> m \<longrightarrow> n = 2 * m + 1 \<longrightarrow> a ^ nat n = a * b ^ nat m"
proof (intro impI)
  assume square: "b = a * a" and halves: "0 \<le> m" "n = 2 * m + 1"
  from halves have exponent: "nat n = Suc (nat m + nat m)" by linarith
  show "a ^ nat n = a * b ^ nat m"
    unfolding exponent square power_mult_distrib power_Suc power_add by (rule refl)
qed

subsection \<open>Bit operations\<close>

lemma or_from_and:
  fixes a b :: int
  shows "Bit_Operations.or a b = a + b - Bit_Operations.and a b"
  using plus_and_or [of a b] by linarith

lemma xor_from_and:
  fixes a b :: int
  shows "Bit_Operations.xor a b = a + b - 2 * Bit_Operations.and a b"
proof -
  let ?x = "Bit_Operations.xor a b" and ?y = "Bit_Operations.and a b"
  have disjoint: "Bit_Operations.and ?x ?y = 0"
    by (rule bit_eqI) (auto simp add: bit_and_iff bit_xor_iff)
  have together: "Bit_Operations.or ?x ?y = Bit_Operations.or a b"
    by (rule bit_eqI) (auto simp add: bit_and_iff bit_or_iff bit_xor_iff)
  from plus_and_or [of ?x ?y] plus_and_or [of a b] disjoint together show ?thesis by linarith
qed

lemma and_commutes:
  fixes a b :: int
  shows "Bit_Operations.and a b = Bit_Operations.and b a"
  by (rule bit_eqI) (auto simp add: bit_and_iff)

lemma and_same:
  fixes a b :: int
  shows "a = b \<longrightarrow> Bit_Operations.and a b = a"
  by simp

lemma and_bounds:
  fixes a b :: int
  shows "0 \<le> a \<longrightarrow> 0 \<le> Bit_Operations.and a b \<and> Bit_Operations.and a b \<le> a"
  by (simp add: AND_lower AND_upper1)

lemma and_mask:
  fixes a b n m :: int
  shows "0 \<le> n \<longrightarrow> m = 2 ^ nat n \<longrightarrow> b = m - 1 \<longrightarrow> Bit_Operations.and a b = a mod m"
proof (intro impI)
  assume modulus: "m = 2 ^ nat n" and ones: "b = m - 1"
  from take_bit_eq_mask [of "nat n" a, symmetric] show "Bit_Operations.and a b = a mod m"
    unfolding ones modulus take_bit_eq_mod mask_eq_exp_minus_1 .
qed

lemma and_halves:
  fixes a b n m c d :: int
  shows "0 \<le> n \<longrightarrow> m = 2 ^ nat n \<longrightarrow> b = m * c + d \<longrightarrow> 0 \<le> d \<and> d < m \<longrightarrow>
    Bit_Operations.and a b = m * Bit_Operations.and (a div m) c + Bit_Operations.and (a mod m) d"
proof (intro impI)
  assume modulus: "m = 2 ^ nat n" and halves: "b = m * c + d" and small: "0 \<le> d \<and> d < m"
  note parts = halves small [THEN conjunct1] small [THEN conjunct2]
  from drop_bit_and [of "nat n" a b] have high: "Bit_Operations.and a b div m = Bit_Operations.and (a div m) c"
    unfolding drop_bit_eq_div modulus [symmetric] int_div_pos_eq [OF parts] .
  from take_bit_and [of "nat n" a b] have low: "Bit_Operations.and a b mod m = Bit_Operations.and (a mod m) d"
    unfolding take_bit_eq_mod modulus [symmetric] int_mod_pos_eq [OF parts] .
  from mult_div_mod_eq [of m "Bit_Operations.and a b", symmetric]
  show "Bit_Operations.and a b = m * Bit_Operations.and (a div m) c + Bit_Operations.and (a mod m) d"
    unfolding high low .
qed

lemma or_fits:
  fixes a b n m :: int
  shows "0 \<le> n \<longrightarrow> m = 2 ^ nat n \<longrightarrow> 0 \<le> a \<and> a < m \<longrightarrow> 0 \<le> b \<and> b < m \<longrightarrow>
    a + b - Bit_Operations.and a b < m"
proof (intro impI)
  assume modulus: "m = 2 ^ nat n" and first: "0 \<le> a \<and> a < m" and second: "0 \<le> b \<and> b < m"
  note unchanged = floored_small [THEN mp, THEN conjunct2]
  from take_bit_or [of "nat n" a b] have fits: "Bit_Operations.or a b mod m = Bit_Operations.or a b"
    unfolding take_bit_eq_mod modulus [symmetric] unchanged [OF first] unchanged [OF second] .
  from first have "0 < m" by linarith
  from pos_mod_bound [OF this, of "Bit_Operations.or a b"] have "Bit_Operations.or a b < m" unfolding fits .
  then show "a + b - Bit_Operations.and a b < m" unfolding or_from_and .
qed

end
