section \<open>Running definitions inside the logic\<close>

theory Evaluation
  imports Main
begin

text \<open>
  A link has to run the generator on a program. The code generator would be an oracle, and the
  simplifier walks through the whole program at each of its steps. So this theory has a small
  call-by-value evaluator, which never looks at a value twice. The kernel checks each of its steps,
  so it is not trusted.

  It finds the equations of a constant of ours by their names. Those of Main's are listed here.
\<close>

lemma logic_equations:
  "(x = x) = True"
  "(True = A) = A" "(False = A) = (\<not> A)" "(\<not> True) = False" "(\<not> False) = True"
  "(True \<and> A) = A" "(False \<and> A) = False" "(A \<and> True) = A"
  "(True \<or> A) = True" "(False \<or> A) = A"
  "(True \<longrightarrow> A) = A" "(False \<longrightarrow> A) = True" "(A \<longrightarrow> A) = True"
  by simp_all

lemma list_equations:
  "length [] = 0" "length (x # xs) = length xs + 1"
  "drop n [] = []" "drop n (x # xs) = (if n = 0 then x # xs else drop (n - 1) xs)"
  "tl [] = []" "foldr f [] z = z" "foldr f (x # xs) z = f x (foldr f xs z)"
  "map_of [] k = None" "map_of (e # es) k = (if fst e = k then Some (snd e) else map_of es k)"
  "(y \<in> set []) = False" "(y \<in> set (x # xs)) = (y = x \<or> y \<in> set xs)"
  "(set xs \<subseteq> set ys) = list_all (\<lambda>x. x \<in> set ys) xs" "Ball (set xs) A = list_all A xs"
  "list_all A [] = True" "list_all A (x # xs) = (A x \<and> list_all A xs)"
  "list_all2 R [] [] = True" "list_all2 R (x # xs) (u # us) = (R x u \<and> list_all2 R xs us)"
  by (auto simp add: drop_Cons' list_all_iff)

lemmas main_equations =
  logic_equations list_equations if_True if_False Let_def prod.case fst_conv snd_conv
  option.case option.map list.case list.map list.sel(1,3)
  append.simps concat.simps filter.simps remdups.simps rev.simps

ML \<open>
structure Evaluation: sig val conv: Proof.context -> conv end =
struct

(** Rules **)

type rule = {thm: thm, patterns: term list, result: term};

fun as_rule thm =
  let val (left, right) = Logic.dest_equals (Thm.prop_of thm)
  in {thm = thm, patterns = snd (strip_comb left), result = right} end;

fun head_of_equation thm = fst (Drule.strip_comb (Thm.lhs_of thm));

fun variables_for index t =
  map_index (fn (place, (_, T)) => Var (("x" ^ string_of_int place, index), T)) (strip_abs_vars t);

(* Makes each abstraction a closed one, applied to the variables that it mentions. Otherwise a beta
   step would walk through the values that they stand for. *)
fun lift index (t as Abs _) =
      let
        val bound = variables_for index t;
        val inner = fold_rev lambda bound (lift (index + 1) (betapplys (t, bound)));
        val captured = map Var (Term.add_vars inner []);
      in list_comb (fold_rev lambda captured inner, captured) end
  | lift index (t $ u) = lift index t $ lift index u
  | lift _ t = t;

fun lifted ctxt thm =
  let val right = Thm.term_of (Thm.rhs_of thm) in
    if not (exists_subterm (fn Abs _ => true | _ => false) right) then thm
    else
      Thm.cterm_of ctxt (lift (Thm.maxidx_of thm + 1) right)
      |> Thm.beta_conversion true |> Thm.symmetric |> Thm.transitive thm
  end;

fun beta_rule ctxt abstraction =
  let
    fun pass variable thm =
      let val applied = Drule.fun_cong_rule thm (Thm.cterm_of ctxt variable)
      in Thm.transitive applied (Thm.beta_conversion false (Thm.rhs_of applied)) end;
  in fold pass (variables_for 0 (Thm.term_of abstraction)) (Thm.reflexive abstraction) end;

val main_equations =
  @{thms main_equations} |> map (fn thm =>
    let val equation = Simpdata.mk_eq thm
    in (fst (dest_Const (Thm.term_of (head_of_equation equation))), Thm.trim_context equation) end)
  |> Symtab.make_list;

(* Among these are the equations of the constant. A constructor has none. *)
fun candidates thy (name, T) =
  let
    fun facts name = map Simpdata.mk_eq (these (try (Global_Theory.get_thms thy) name));
    val owner = Long_Name.qualifier name;
    val listed = map (Thm.transfer thy) (Symtab.lookup_list main_equations name);
  in
    (case (name, T) of
      (@{const_name HOL.eq}, Type (_, [Type (compared, _), _])) =>
        listed @ facts (compared ^ ".inject") @ facts (compared ^ ".distinct")
    | _ =>
        if Sign.declared_const @{theory Main} name then listed
        else if Sign.declared_tyname thy owner then facts (owner ^ ".sel") @ facts (owner ^ ".case")
        else (case facts (name ^ ".simps") of [] => facts (name ^ "_def") | simps => simps))
  end;

fun rules_of ctxt head =
  (case Thm.term_of head of
    Const constant =>
      candidates (Proof_Context.theory_of ctxt) constant |> map_filter (fn thm =>
        SOME (as_rule (lifted ctxt (Thm.instantiate (Thm.match (head_of_equation thm, head)) thm)))
          handle Pattern.MATCH => NONE)
  | Abs _ => [as_rule (beta_rule ctxt head)]
  | _ => []);

fun match (Var v) ct found =
      (case Vars.lookup found v of
        NONE => Vars.add (v, ct) found
      | SOME earlier => if earlier aconvc ct then found else raise Pattern.MATCH)
  | match pattern ct found =
      (case (pattern, Thm.term_of ct) of
        (p $ q, _ $ _) => found |> match p (Thm.dest_fun ct) |> match q (Thm.dest_arg ct)
      | (Const (a, _), Const (b, _)) => if a = b then found else raise Pattern.MATCH
      | _ => raise Pattern.MATCH);

(* The argument that decides which of the others is needed, if the constant has one. *)
fun decisive (Const (name, _)) arity =
      if member (op =)
        [@{const_name If}, @{const_name conj}, @{const_name disj}, @{const_name implies}] name
      then SOME 0
      else if String.isPrefix "case_" (Long_Name.base_name name) then SOME (arity - 1)
      else NONE
  | decisive _ _ = NONE;


(** Numbers **)

val operations =
  [@{const_name plus}, @{const_name minus}, @{const_name min}, @{const_name max},
   @{const_name less}, @{const_name less_eq}, @{const_name HOL.eq}, @{const_name of_nat}];

fun is_arithmetic t =
  (case strip_comb t of
    (Const (name, T), operands) =>
      member (op =) operations name andalso length operands = length (binder_types T) andalso
      forall (can HOLogic.dest_number) operands
  | _ => false);

val numbers = simpset_of (@{context} |> Simplifier.del_simp @{thm One_nat_def});

fun calculation ctxt =
  Simplifier.rewrite (put_simpset numbers ctxt) then_conv
    Conv.try_conv (Conv.rewr_conv @{thm One_nat_def [symmetric, THEN eq_reflection]});


(** Evaluation **)

(* Each term comes with a skeleton: a term of the same shape, in which a variable marks a part that
   is a value already. *)
val value = Var (("value", 0), dummyT);

fun spine (skeleton, ct) arguments =
  (case (Thm.term_of ct, skeleton) of
    (_ $ _, f $ a) => spine (f, Thm.dest_fun ct) ((a, Thm.dest_arg ct) :: arguments)
  | (_ $ _, _) => spine (value, Thm.dest_fun ct) ((value, Thm.dest_arg ct) :: arguments)
  | _ => (ct, arguments));

fun remembered f =
  let val table = Unsynchronized.ref Termtab.empty in
    fn ct =>
      (case Termtab.lookup (! table) (Thm.term_of ct) of
        SOME known => known
      | NONE => tap (fn new => table := Termtab.update (Thm.term_of ct, new) (! table)) (f ct))
  end;

fun followed_by NONE next ct = next ct
  | followed_by (SOME thm) next _ =
      SOME (case next (Thm.rhs_of thm) of NONE => thm | SOME more => Thm.transitive thm more);

fun or_same ct = (fn SOME thm => thm | NONE => Thm.reflexive ct);

fun conv ctxt =
  let
    val rules_for = remembered (rules_of ctxt);
    val calculate = remembered (calculation ctxt);
    val count = Unsynchronized.ref 0;

    (* Gives nothing if the term is a value. *)
    fun evaluate (Var _, _) = NONE
      | evaluate (skeleton, ct) =
          let
            val (head, arguments) = spine (skeleton, ct) [];
            val rules = rules_for head;
            val arity = (case rules of [] => 0 | rule :: _ => length (#patterns rule));
            val first =
              if null rules orelse length arguments < arity then NONE
              else decisive (Thm.term_of head) arity;
          in
            (case first of
              NONE => strictly head rules arguments ct
            | SOME place =>
                with_values (fn at => at = place) head arguments ct (fn arguments => fn ct =>
                  (case rewrite rules arguments of
                    NONE => strictly head rules arguments ct
                  | done => done)))
          end

    and strictly head rules arguments ct =
      with_values (K true) head arguments ct (fn arguments => fn ct =>
        (case Thm.term_of ct of
          Const (@{const_name All}, _) $ _ => SOME (under_binder ct)
        | Const (@{const_name Ex}, _) $ _ => SOME (under_binder ct)
        | t => if is_arithmetic t then SOME (calculate ct) else rewrite rules arguments))

    (* Evaluates the arguments at the `wanted` places, and goes on with `next`. *)
    and with_values wanted head arguments ct next =
      let
        fun step (place, argument as (skeleton, part)) =
          if not (wanted place) then (NONE, argument)
          else
            (case evaluate argument of
              NONE => (NONE, (value, part))
            | SOME thm => (SOME thm, (value, Thm.rhs_of thm)));
        val steps = map_index step arguments;
        fun combine (thm, (_, part)) sofar = Thm.combination sofar (or_same part thm);
        val thm =
          if forall (is_none o fst) steps then NONE
          else SOME (fold combine steps (Thm.reflexive head));
      in followed_by thm (next (map snd steps)) ct end

    and rewrite [] _ = NONE
      | rewrite ({thm, patterns, result} :: rules) arguments =
          if length arguments < length patterns then NONE
          else
            let val (matched, extra) = chop (length patterns) arguments in
              (case SOME (fold2 match patterns (map snd matched) Vars.empty)
                  handle Pattern.MATCH => NONE of
                NONE => rewrite rules arguments
              | SOME found =>
                  let
                    val delayed = filter_out (is_Var o snd) (patterns ~~ map fst matched);
                    val skeleton = list_comb (subst_atomic delayed result, map fst extra);
                    val step =
                      Thm.instantiate (TVars.empty, found) thm
                      |> fold (fn (_, part) => fn thm => Drule.fun_cong_rule thm part) extra;
                    fun go_on ct = evaluate (skeleton, ct);
                  in followed_by (SOME step) go_on (Thm.lhs_of step) end)
            end

    and under_binder ct =
      let
        val (quantifier, predicate) = Thm.dest_comb ct;
        val T = Thm.typ_of_cterm predicate;
        val name = ":" ^ string_of_int (Unsynchronized.inc count);
        val x = Thm.cterm_of ctxt (Free (name, domain_type T));
        val eta =
          Abs ("x", domain_type T, Var (("A", 0), T) $ Bound 0)
          |> Thm.cterm_of ctxt |> Thm.eta_conversion
          |> Thm.instantiate (TVars.empty, Vars.make [((("A", 0), T), predicate)]);
        val instance = Thm.apply predicate x;
        val body = Thm.abstract_rule "x" x (or_same instance (evaluate (value $ value, instance)));
      in Drule.arg_cong_rule quantifier (Thm.transitive (Thm.symmetric eta) body) end;
  in fn ct => or_same ct (evaluate (Thm.term_of ct, ct)) end;

end
\<close>

definition computed :: "'a \<Rightarrow> 'a" where
  "computed x = x"

lemma computed_unfold: "computed x \<equiv> x"
  by (rule eq_reflection) (rule computed_def)

method_setup compute = \<open>
  let
    fun evaluate ctxt = Conv.rewr_conv @{thm computed_unfold} then_conv Evaluation.conv ctxt
  in
    Scan.succeed (fn ctxt => SIMPLE_METHOD' (CONVERSION (Conv.top_sweep_conv evaluate ctxt)))
  end
\<close> "evaluate each term that is marked computed in the first goal, and nothing else"

method_setup evaluate = \<open>
  Scan.succeed (fn ctxt =>
    SIMPLE_METHOD'
      (CONVERSION (HOLogic.Trueprop_conv (Evaluation.conv ctxt))
        THEN' resolve_tac ctxt @{thms TrueI}))
\<close> "prove a goal that evaluates to True"

end
