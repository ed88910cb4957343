section \<open>A mini-NIL program is correct if its translation is\<close>

theory NilSoundness
  imports Definiteness Floyd "../Core/Safety"
begin

text \<open>
  No run of a region's command fails. So all goes well up to the next cut points, which is what
  Floyd's method asks.
\<close>

lemma next_label_undeclared: "declaration_of p (next_label p) = Declaration [0] (- 1)"
proof -
  have "\<forall>e \<in> set es. fst e < foldr (\<lambda>e. max (fst e + 1)) es 1"
    for es :: "(name \<times> declaration') list"
    by (induction es) auto
  then have "next_label p \<notin> set (map fst (preamble p))" unfolding next_label_def by fastforce
  then show ?thesis by (simp only: declaration_of_def find_unlisted not_False_eq_True)
qed

lemma note_represents: "represents p t s \<Longrightarrow> represents p (update t (next_label p) z) s"
  by (auto simp add: represents_def update_def next_label_undeclared up_to_def)

lemma present_now [simp]: "present a t Now = t"
  by (simp add: present_def)

text \<open>What a region has to show of each label that it starts from.\<close>

definition due :: "program' \<Rightarrow> bool \<Rightarrow> label \<Rightarrow> state' \<Rightarrow> bool" where
  "due p departing l s \<longleftrightarrow> (if departing then leaves_well p l s else sound p (At l s))"

lemma leaves_due:
  "(if departing then None else invariant_at p l) = None \<Longrightarrow> leaves_well p l s \<Longrightarrow> due p departing l s"
  by (auto simp add: due_def leaves_well_def intro: sound_elsewhere)

lemma hands_over_well:
  assumes "operator_at p l = Some w" and "fire p w s = hand_over ls s'"
    and "\<forall>l' \<in> set ls. due p False l' s'"
  shows "leaves_well p l s"
  using assms
  by (auto simp add: leaves_well_def finishes_well_def steps_to_def in_hand_over due_def
      sound_when_lost)

locale translation =
  fixes p :: program' and P :: program and a :: activation
  assumes natural: "0 \<le> max_int p" and declared [simp]: "declared P = translate_preamble p"
begin

lemma reading: "represents p t s \<Longrightarrow> reading_of p (present a t) s unbound"
  by unfold_locales (simp_all add: closed_residues natural)

subsection \<open>Single commands\<close>

lemma assignment_spec:
  assumes represented: "represents p t s" and usable: "usable p x es"
    and safe: "safe P a (assignment_of p x es e) t Q"
  obtains u s' where "\<And>ls. fire p (Assignment x es e ls) s = hand_over ls s'"
    and "represents p u s'" and "Q u"
proof -
  let ?F = "meaning (translate_preamble p)" and ?h = "present a t"
  interpret reading_of p ?F ?h s unbound by (rule reading [OF represented])
  define ix where "ix = map (translated True) es"
  define v where "v = value' ?F ?h unbound (new_value p es e)"
  from safe_ready [OF safe] have place: "passes (Read Now x (map (term_of' p True) es))"
    and new: "passes (new_value p es e)"
    and fits: "contains (cell (type_of (translate_preamble p) x)) v"
    by (simp_all add: assignment_of_def ready_iff fits_def v_def)
  from place have "\<forall>e \<in> set es. outcome_of e \<noteq> None"
    and inside: "within' (bounds (declaration_of p x)) ix"
    unfolding place_checks [OF usable] ix_def by (blast dest: strict_definite)+
  with terms_value [of es True] have position: "position p s x es = Some ix"
    by (simp add: position_def closed_unbound ix_def)
  from new strict_value [of e] guards_spec [of e] term_value [of e _ False]
  have stored: "stored p s x e = (if up_to (top' (declaration_of p x)) v then Some v else None)"
    unfolding stored_def closed_unbound v_def new_value_def
    by (cases "outcome_of e") (auto simp add: up_to_def [of _ "- 1"])
  from fits inside have definite: "ix = [] \<Longrightarrow> stored p s x e \<noteq> None"
    by (simp add: stored usable_type [OF usable] shape_def contains_def up_to_def)
  show thesis
  proof (rule that)
    from position definite
    show "fire p (Assignment x es e ls) s = hand_over ls (put s x ix (stored p s x e))" for ls
      by auto
    from safe_assign [OF safe [unfolded assignment_of_def]]
    show "Q (update t x (\<lambda>i. if i = ix then v else t x i))"
      by (simp add: ix_def v_def comp_def cong: if_cong)
    from represented have "is_state p (put s x ix (stored p s x e))"
      by (intro put_is_state [OF _ position definite]) (simp_all add: represents_def)
    with inside element_spec
    show "represents p (update t x (\<lambda>i. if i = ix then v else t x i)) (put s x ix (stored p s x e))"
      unfolding represents_def by (auto simp add: put_def update_def stored)
  qed
qed

lemma arrival_spec:
  assumes "represents p t s" and "safe P a (fst (arrival p fs)) t Q"
  shows "satisfies' p s fs"
  using safe_ready [OF safe_seq [OF assms(2) [unfolded arrival_def fst_conv]]]
    assertion_spec [of p "present a t" s unbound] assms(1)
  by (simp add: ready_iff hold_assertion satisfies'_def closed_unbound closed_residues natural)

lemma misfit_fails: "\<not> safe P a (fst misfit) t Q"
  by (auto simp add: misfit_def ready_iff hold_assertion dest: safe_ready)

subsection \<open>Regions\<close>

text \<open>From every state in \<open>Q\<close>, all goes well from a label that was left over.\<close>

definition taken_up :: "(label \<times> bool) list \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "taken_up left_over Q \<longleftrightarrow>
    (\<forall>(l, noted) \<in> set left_over. \<forall>t s.
      represents p t s \<longrightarrow> (noted \<longrightarrow> t (next_label p) [] = l) \<longrightarrow> Q t \<longrightarrow> due p False l s)"

lemma taken_up_append [simp]: "taken_up (xs @ ys) Q \<longleftrightarrow> taken_up xs Q \<and> taken_up ys Q"
  by (simp add: taken_up_def ball_Un)

definition covers :: "bool \<Rightarrow> region \<Rightarrow> label list \<Rightarrow> bool" where
  "covers departing r ls \<longleftrightarrow>
    (\<forall>t s Q. represents p t s \<longrightarrow> safe P a (fst r) t Q \<longrightarrow> taken_up (snd r) Q \<longrightarrow>
      (\<forall>l \<in> set ls. due p departing l s))"

lemma coversI:
  "(\<And>t s Q. represents p t s \<Longrightarrow> safe P a (fst r) t Q \<Longrightarrow> taken_up (snd r) Q \<Longrightarrow>
      \<forall>l \<in> set ls. due p departing l s) \<Longrightarrow> covers departing r ls"
  unfolding covers_def by blast

lemma coversD:
  "covers departing r ls \<Longrightarrow> represents p t s \<Longrightarrow> safe P a (fst r) t Q \<Longrightarrow> taken_up (snd r) Q \<Longrightarrow>
    \<forall>l \<in> set ls. due p departing l s"
  unfolding covers_def by blast

lemma trivial_covers [simp]: "covers departing misfit ls" "covers departing r []"
  by (simp_all add: covers_def misfit_fails)

lemma joined_covers:
  assumes first: "covers departing first ls" and rest: "covers False rest [l]"
  shows "covers departing (joined p first l rest) ls"
proof -
  let ?others = "filter (\<lambda>e. fst e \<noteq> l) (snd first)"
  let ?is_next = "Compare Equal (Read Now (next_label p) []) (Number l)"
  have alone: "covers departing (Seq (fst first) (fst rest), snd rest) ls" if "?others = []"
  proof (rule coversI, unfold fst_conv snd_conv)
    fix t s Q
    assume t: "represents p t s" and safe: "safe P a (Seq (fst first) (fst rest)) t Q"
      and "taken_up (snd rest) Q"
    with that coversD [OF rest] have "taken_up (snd first) (\<lambda>u. safe P a (fst rest) u Q)"
      unfolding taken_up_def [of "snd first"] by (fastforce simp add: filter_empty_conv)
    with first t safe_seq [OF safe] show "\<forall>l \<in> set ls. due p departing l s" by (rule coversD)
  qed
  have "covers departing (Seq (fst first) (If' ?is_next (fst rest) Skip), ?others @ snd rest) ls"
    if noted: "list_all snd (snd first)"
  proof (rule coversI, unfold fst_conv snd_conv taken_up_append)
    fix t s Q
    assume t: "represents p t s"
      and safe: "safe P a (Seq (fst first) (If' ?is_next (fst rest) Skip)) t Q"
      and up: "taken_up ?others Q \<and> taken_up (snd rest) Q"
    have "due p False m s'"
      if m: "(m, True) \<in> set (snd first)" and u: "represents p u s'" "u (next_label p) [] = m"
        and next_safe: "safe P a (If' ?is_next (fst rest) Skip) u Q" for m u s'
    proof (cases "m = l")
      case True
      with coversD [OF rest u(1)] safe_if [OF next_safe] u(2) up show ?thesis by auto
    next
      case False
      with safe_if [OF next_safe] u(2) have "Q u" by (simp add: safe_skip [of P a u Q])
      with False m u up show ?thesis unfolding taken_up_def [of ?others] by fastforce
    qed
    with noted have "taken_up (snd first) (\<lambda>u. safe P a (If' ?is_next (fst rest) Skip) u Q)"
      by (fastforce simp add: taken_up_def list_all_iff)
    with first t safe_seq [OF safe] show "\<forall>l \<in> set ls. due p departing l s" by (rule coversD)
  qed
  with alone show ?thesis by (simp add: joined_def Let_def)
qed

lemma split_covers:
  "covers departing r1 [l] \<Longrightarrow> covers departing r2 ls \<Longrightarrow>
    covers departing (either_of Choose r1 r2) (l # ls)"
  by (rule coversI) (auto simp add: either_of_def dest!: safe_choose dest: coversD)

lemma jump_covers:
  assumes "\<And>l w. operator_at p l = Some w \<Longrightarrow>
    (\<And>s. leaves_well p l s \<Longrightarrow> due p departing l s) \<Longrightarrow> covers departing (g l w) [l]"
  shows "covers departing (jump p departing ls g) ls"
proof -
  have "covers departing (arrival p fs) [l]"
    if "(if departing then None else invariant_at p l) = Some fs" for l fs
    using that
    by (intro coversI) (auto simp add: due_def arrival_spec sound_at_cut split: if_splits)
  moreover have "covers departing (arrival p (ensures p)) [l]"
    if "(if departing then None else invariant_at p l) = None" and "operator_at p l = None" for l
    using that(2) leaves_due [OF that(1)]
    by (intro coversI) (simp add: leaves_well_def finishes_well_def steps_to_def arrival_spec)
  ultimately show ?thesis
    by (auto simp add: jump_def split: list.split option.split split del: if_split
        intro: assms leaves_due)
qed

context
  fixes departing :: bool and l :: label
  assumes leaving: "\<And>s. leaves_well p l s \<Longrightarrow> due p departing l s"
begin

lemma goto_covers:
  "operator_at p l = Some (Goto ls) \<Longrightarrow> covers False r ls \<Longrightarrow> covers departing r [l]"
  by (rule coversI) (simp add: leaving hands_over_well [OF _ fire.simps(3)] coversD)

lemma assignment_covers:
  assumes l: "operator_at p l = Some (Assignment x es e ls)" and usable: "usable p x es"
    and rest: "covers False r ls"
  shows "covers departing (either_of Seq (assignment_of p x es e, []) r) [l]"
proof (rule coversI, unfold either_of_def fst_conv snd_conv append_Nil)
  fix t s Q
  assume t: "represents p t s" and safe: "safe P a (Seq (assignment_of p x es e) (fst r)) t Q"
    and up: "taken_up (snd r) Q"
  obtain u s' where fired: "\<And>ls. fire p (Assignment x es e ls) s = hand_over ls s'"
    and u: "represents p u s'" "safe P a (fst r) u Q"
    by (rule assignment_spec [OF t usable safe_seq [OF safe]]) (rule that)
  from leaving [OF hands_over_well [OF l fired coversD [OF rest u up]]]
  show "\<forall>l \<in> set [l]. due p departing l s" by simp
qed

lemma condition_covers:
  assumes l: "operator_at p l = Some (Condition' asked yes no)"
    and yes: "covers False r1 yes" and no: "covers False r2 no"
  shows "covers departing (either_of (If' (test_of p asked)) r1 r2) [l]"
proof (rule coversI, unfold either_of_def fst_conv snd_conv taken_up_append)
  fix t s Q
  assume t: "represents p t s" and safe: "safe P a (If' (test_of p asked) (fst r1) (fst r2)) t Q"
    and up: "taken_up (snd r1) Q \<and> taken_up (snd r2) Q"
  let ?answer = "true_in (translate_preamble p) (present a t) (test_of p asked)"
  from safe_ready [OF safe] t have "verdict p s asked = Some ?answer"
    by (intro test_spec) (simp_all add: natural ready_iff)
  then have "fire p (Condition' asked yes no) s = hand_over (if ?answer then yes else no) s" by simp
  moreover from safe_if [OF safe] coversD [OF yes t] coversD [OF no t] up
  have "\<forall>l' \<in> set (if ?answer then yes else no). due p False l' s" by (cases ?answer) auto
  ultimately show "\<forall>l \<in> set [l]. due p departing l s" by (simp add: leaving hands_over_well [OF l])
qed

end

lemma defer_covers:
  "covers False (if noted then Store (next_label p) (Number l) else Skip, [(l, noted)]) [l]"
proof (rule coversI, unfold fst_conv snd_conv)
  fix t s Q
  assume t: "represents p t s" and up: "taken_up [(l, noted)] Q"
    and safe: "safe P a (if noted then Store (next_label p) (Number l) else Skip) t Q"
  have "\<exists>u. represents p u s \<and> (noted \<longrightarrow> u (next_label p) [] = l) \<and> Q u"
  proof (cases noted)
    case True
    with safe have "safe P a (Assign [(next_label p, Cell [] (Number l))]) t Q"
      by (simp add: Store_def)
    from safe_assign [OF this] note_represents [OF t] show ?thesis
      by (intro exI [of _ "update t (next_label p)
        (\<lambda>ix. if ix = [] then l else t (next_label p) ix)"])
        (simp cong: if_cong)
  qed (use t safe in \<open>auto intro: safe_skip\<close>)
  with up show "\<forall>l \<in> set [l]. due p False l s" by (auto simp add: taken_up_def)
qed

theorem region_covers: "covers departing (region_of p departing layout ls) ls"
proof (induction layout arbitrary: departing ls)
  case Stop
  show ?case by (simp add: jump_covers)
next
  case (Fire later)
  show ?case unfolding region_of.simps
    by (rule jump_covers)
      (auto split: operator.split intro: assignment_covers goto_covers Fire.IH)
next
  case (Test if_yes if_no)
  show ?case unfolding region_of.simps
    by (rule jump_covers) (auto split: operator.split intro: condition_covers Test.IH)
next
  case (Split first others)
  then show ?case by (cases ls) (simp_all add: split_covers)
next
  case (Defer noted)
  show ?case unfolding region_of.simps
    by (rule jump_covers) (cases departing; simp add: defer_covers split del: if_split)
next
  case (Join first l rest)
  then show ?case by (simp add: joined_covers)
qed

end

subsection \<open>Procedures\<close>

definition encode :: "program' \<Rightarrow> state' \<Rightarrow> state" where
  "encode p s x ix =
    (case s x (if bounds (declaration_of p x) = [] then [] else ix) of Some v \<Rightarrow> v | None \<Rightarrow> - 1)"

lemma encode_represents:
  assumes "is_state p s"
  shows "represents p (encode p s) s"
proof -
  have same: "within' (bounds (declaration_of p x)) ix \<Longrightarrow>
    encode p s x ix = (case s x ix of Some v \<Rightarrow> v | None \<Rightarrow> - 1)" for x ix
    by (auto simp add: encode_def)
  have "s x ix = Some v \<longleftrightarrow> within' (bounds (declaration_of p x)) ix \<and>
    up_to (top' (declaration_of p x)) v \<and> encode p s x ix = v" for x ix v
    using assms same [of x ix] unfolding is_state_def
    by (cases "s x ix") (auto simp add: up_to_def [of _ "- 1"])
  with assms show ?thesis by (simp add: represents_def)
qed

lemma encode_typed:
  assumes "is_state p s"
  shows "typed (translate_preamble p) (encode p s)"
proof -
  have "bounds (declaration_of p x) = [] \<Longrightarrow> up_to (top' (declaration_of p x)) (encode p s x ix)"
    for x ix
    using assms unfolding is_state_def encode_def by (cases "s x []") auto
  then show ?thesis
    by (simp add: typed_def type_of_name shape_def) (simp add: contains_def up_to_def)
qed

lemma procedure_sound:
  assumes natural: "0 \<le> max_int p" and declared: "declared P = translate_preamble p"
    and contract: "meets_contract P q"
    and q: "procedure_of P q = procedure_from p departing l fs plans"
    and s: "is_state p s" and given: "satisfies' p s fs"
  shows "due p departing l s"
proof -
  interpret translation p P "entering q (encode p s)" by unfold_locales fact+
  note represented = encode_represents [OF s]
  from given assertion_spec [of p "\<lambda>m. encode p s", OF represented closed_residues [OF natural]]
    assertion_checks_hold [of p "\<lambda>m. encode p s", OF represented closed_residues [OF natural]]
  have "may_start P q (encode p s)"
    by (simp add: may_start_def encode_typed [OF s] precondition_def hold_assertion q
        procedure_from_def Let_def satisfies'_def closed_unbound)
  from body_safe [OF contract this] misfit_fails
    coversD [OF region_covers represented, where ls = "[l]"]
  show ?thesis
    by (fastforce simp add: q procedure_from_def Let_def taken_up_def split: if_splits)
qed

lemma cut_procedure_found:
  "(l, fs) \<in> set es \<Longrightarrow>
    \<exists>q plans'. first \<le> q \<and>
      find' z (cut_procedures p first es plans) q = procedure_from p True l fs plans'"
proof (induction es arbitrary: first plans)
  case (Cons e es)
  show ?case
  proof (cases "e = (l, fs)")
    case False
    with Cons obtain q plans' where "first + 1 \<le> q"
      and "find' z (cut_procedures p (first + 1) es (tl plans)) q
        = procedure_from p True l fs plans'"
      by fastforce
    then show ?thesis by (intro exI [of _ q]) auto
  qed (intro exI [of _ first], auto)
qed simp

theorem translation_sound:
  assumes correct: "correct (translate p plans)" and natural: "0 \<le> max_int p"
  shows "partially_correct p"
proof -
  from correct have contracts: "meets_contract (translate p plans) q" for q
    by (simp add: correct_def)
  have "declared (translate p plans) = translate_preamble p" by (simp add: translate_def)
  note due = procedure_sound [OF natural this contracts]
  show ?thesis
  proof (rule floyd)
    fix s
    assume "is_state p s" and "satisfies' p s (requires p)"
    with due [of 1 False 0 "requires p" plans] show "sound p (At 0 s)"
      by (simp add: procedure_of_def translate_def due_def)
  next
    fix l fs s
    assume "invariant_at p l = Some fs" and s: "is_state p s" "satisfies' p s fs"
    then have "(l, fs) \<in> set (invariants p)" by (simp add: invariant_at_def map_of_SomeD)
    from cut_procedure_found [OF this, of 2 "Procedure [] [] [] [] 0 [] [] Skip" p "tl plans"]
    obtain q plans' where "2 \<le> q" and "find' (Procedure [] [] [] [] 0 [] [] Skip)
        (cut_procedures p 2 (invariants p) (tl plans)) q = procedure_from p True l fs plans'"
      by blast
    then have "procedure_of (translate p plans) q = procedure_from p True l fs plans'"
      by (simp add: procedure_of_def translate_def)
    from due [OF this s] show "leaves_well p l s" by (simp add: due_def)
  qed
qed

theorem translation_total:
  "correct (translate p plans) \<Longrightarrow> 0 \<le> max_int p \<and> jumps_forwards p ls \<Longrightarrow> totally_correct' p"
  by (auto simp add: totally_correct'_def translation_sound acyclic_halts)

end
