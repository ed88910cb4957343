section \<open>The syntax tree of a small program\<close>

theory Program
  imports "Vouchsafe.Derived"
begin

text \<open>
  The program adds up an array. Its variables are numbered 1 (\<open>a\<close>), 2 (\<open>i\<close>) and 3 (\<open>s\<close>), and the
  parameters of the logic function 4 (\<open>b\<close>) and 5 (\<open>n\<close>). Both arrays have three digits.

  \<open>tally (b, n) = (if n = 0 then 0 else tally (b, n - 1) + b (n))\<close>, for \<open>n\<close> in 0 .. 3

  \<open>i := 0; s := 0;\<close>
  \<open>while i < 3 invariant 0 <= i and i <= 3 invariant s = tally (a, i) loop\<close>
  \<open>i := i + 1; s := s + a (i); end loop;\<close>

  Its postcondition is \<open>s = tally (a, 3)\<close>.
\<close>

definition scalar :: "variable \<Rightarrow> term'" where
  "scalar x = Read Now x []"

definition tally_of :: "variable \<Rightarrow> term' \<Rightarrow> term'" where
  "tally_of x t = Apply 1 [Argument [1] (Read Now x [Bound 1]), Argument [] t]"

definition digits :: type' where
  "digits = Shape [(Fixed 1, Fixed 3)] (Limits (Some 0) (Some 9))"

definition tally_function :: function' where
  "tally_function =
    Function [4, 5] Integers 0 [scalar 5]
      (Cond (Compare Equal (scalar 5) (Number 0)) (Number 0)
        (Binary Add (tally_of 4 (Binary Subtract (scalar 5) (Number 1))) (Read Now 4 [scalar 5])))"

definition main_procedure :: procedure where
  "main_procedure =
    Procedure [] [2, 3] [] [Compare Equal (scalar 3) (tally_of 1 (Number 3))] 0 [] []
      (Seq (Seq (Store 2 (Number 0)) (Store 3 (Number 0)))
        (While 4 (Compare Less (scalar 2) (Number 3)) []
          [between (Number 0) (Number 3) (scalar 2), Compare Equal (scalar 3) (tally_of 1 (scalar 2))]
          []
          (Seq (Store 2 (Binary Add (scalar 2) (Number 1)))
            (Store 3 (Binary Add (scalar 3) (Read Now 1 [scalar 2]))))))"

definition program :: program where
  "program =
    Program
      (Declarations [(1, digits), (4, digits), (5, Shape [] (Limits (Some 0) (Some 3)))]
        [(1, tally_function)])
      [(1, main_procedure)]"

end
