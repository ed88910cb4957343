section \<open>A logic function whose checks hold equals its body\<close>

theory FunctionFacts
  imports ValueFacts Functions
begin

subsection \<open>Regions\<close>

lemma admits_fixed:
  "fixed e \<Longrightarrow> admits e i \<longleftrightarrow> bound_value s (fst e) \<le> i \<and> i \<le> bound_value s (snd e)"
  by (induction e i rule: admits.induct) (simp_all add: fixed_def)

lemma admits_limits: "bound_value s (fst e) \<le> i \<Longrightarrow> i \<le> bound_value s (snd e) \<Longrightarrow> admits e i"
  by (induction e i rule: admits.induct) simp_all

lemma region_limits: "list_all fixed es \<Longrightarrow> in_region es ix \<Longrightarrow> in_limits s es ix"
  by (induction es arbitrary: ix) (simp_all add: admits_fixed [where s = s])

lemma limits_region: "in_limits s es ix \<Longrightarrow> in_region es ix"
  by (induction es arbitrary: ix) (simp_all add: admits_limits [where s = s])

lemma region_Nil [simp]: "in_region es [] \<longleftrightarrow> es = []"
  by (cases es) simp_all

lemma index_region:
  assumes "hold F h b (index_checks d m x ts cs)"
  shows "in_region (dimensions (type_of d x)) (map (value' F h b) ts)"
proof -
  from assms have "length (dimensions (type_of d x)) = length ts"
    and "hold F h b (bound_checks m (dimensions (type_of d x)) ts)"
    by (simp_all add: index_checks_def)
  then have "in_limits (h m) (dimensions (type_of d x)) (map (value' F h b) ts)"
    by (rule hold_bound_checks)
  then show ?thesis by (rule limits_region)
qed

subsection \<open>A function depends only on the cells within its arguments' bounds\<close>

definition same_within :: "declarations \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "same_within d s t \<longleftrightarrow> (\<forall>x ix. in_region (dimensions (type_of d x)) ix \<longrightarrow> s x ix = t x ix)"

lemma same_within_refl [simp]: "same_within d s s"
  by (simp add: same_within_def)

lemma same_within_update:
  assumes "same_within d s t"
    and "\<forall>ix. in_region (dimensions (type_of d y)) ix \<longrightarrow> z ix = z' ix"
  shows "same_within d (update s y z) (update t y z')"
  using assms by (auto simp add: same_within_def update_def)

lemma inside_same:
  assumes "same_within d (passing d (parameters (function_of d f)) zs)
    (passing d (parameters (function_of d f)) zs')"
  shows "inside d f zs = inside d f zs'"
proof (rule ext, rule ext)
  fix x ix
  from assms show "inside d f zs x ix = inside d f zs' x ix"
    by (simp add: inside_def confine_def same_within_def)
qed

lemma meaning_same: "inside d f zs = inside d f zs' \<Longrightarrow> meaning d f zs = meaning d f zs'"
  by (simp add: meaning_def evaluate_def measure_of_def)

lemma below_meaning:
  assumes "precedes (measure_of d f zs) m"
  shows "below d m f zs = meaning d f zs"
proof -
  let ?G = "Wfrec.cut (below d) preceding m"
  have "(measure_of d f zs, m) \<in> preceding" using assms by (simp add: preceding_def)
  then have G: "?G (measure_of d f zs) = below d (measure_of d f zs)" by (rule cut_apply)
  have "below d m = layer d ?G m"
    unfolding below_def by (rule wfrec [OF precedes_well_founded])
  then have "below d m f zs = layer d ?G m f zs"
    by (rule arg_cong [where f = "\<lambda>F :: interpretation'. F f zs"])
  also have "layer d ?G m f zs = meaning d f zs"
    using assms by (simp add: layer_def meaning_def G)
  finally show ?thesis .
qed

subsection \<open>An expression whose checks hold reads only such cells\<close>

text \<open>Where its checks hold under \<open>F\<close> and \<open>h\<close>, it has the same value under \<open>G\<close> and \<open>h'\<close>.\<close>

definition term_agrees ::
  "declarations \<Rightarrow> function' option \<Rightarrow> interpretation' \<Rightarrow> history \<Rightarrow> interpretation' \<Rightarrow> history \<Rightarrow>
    term' \<Rightarrow> bool" where
  "term_agrees d c F h G h' t \<longleftrightarrow>
    (\<forall>b. hold F h b (term_checks d c t) \<longrightarrow> value' G h' b t = value' F h b t)"

definition formula_agrees ::
  "declarations \<Rightarrow> function' option \<Rightarrow> interpretation' \<Rightarrow> history \<Rightarrow> interpretation' \<Rightarrow> history \<Rightarrow>
    formula \<Rightarrow> bool" where
  "formula_agrees d c F h G h' f \<longleftrightarrow>
    (\<forall>b. hold F h b (formula_checks d c f) \<longrightarrow> holds G h' b f = holds F h b f)"

fun argument_cell :: "argument \<Rightarrow> term'" where
  "argument_cell (Argument ks t) = t"

lemma arguments_agree:
  "\<forall>a \<in> set args. term_agrees d c F h G h' (argument_cell a) \<Longrightarrow>
    hold F h b (argument_checks d ys args (map (inner_checks d c) args)) \<Longrightarrow>
    same_within d (passing d ys (map (argument_value G h' b) args))
      (passing d ys (map (argument_value F h b) args))"
proof (induction args arbitrary: ys)
  case Nil
  show ?case by simp
next
  case (Cons a args)
  obtain ks t where a: "a = Argument ks t" by (cases a) auto
  from Cons.prems(2) obtain y ys' where ys: "ys = y # ys'" by (cases ys) auto
  from Cons.prems(1) have here: "term_agrees d c F h G h' t"
    and others: "\<forall>a' \<in> set args. term_agrees d c F h G h' (argument_cell a')"
    by (simp_all add: a)
  from Cons.prems(2) have bounds: "list_all fixed (dimensions (type_of d y))"
    and cells: "hold F h b (cell_checks d y ks t (term_checks d c t))"
    and rest: "hold F h b (argument_checks d ys' args (map (inner_checks d c) args))"
    by (simp_all add: a ys)
  have "\<forall>ix. in_region (dimensions (type_of d y)) ix \<longrightarrow>
    argument_value G h' b a ix = argument_value F h b a ix"
  proof (intro allI impI)
    fix ix
    assume "in_region (dimensions (type_of d y)) ix"
    with bounds have "in_limits (h Now) (dimensions (type_of d y)) ix" by (rule region_limits)
    from hold_cell_checks [OF cells, OF this] have "hold F h (bind' ks ix b) (term_checks d c t)"
      by (rule conjunct1)
    with here show "argument_value G h' b a ix = argument_value F h b a ix"
      by (simp add: a term_agrees_def)
  qed
  with Cons.IH [OF others rest] have "same_within d
      (update (passing d ys' (map (argument_value G h' b) args)) y (argument_value G h' b a))
      (update (passing d ys' (map (argument_value F h b) args)) y (argument_value F h b a))"
    by (rule same_within_update)
  then show ?case by (simp add: ys)
qed

lemma guarded_agrees:
  "hold F h b (guarded w f cs) \<Longrightarrow> hold F h b cs \<longrightarrow> A = B \<Longrightarrow>
    connects w (holds F h b f) A = connects w (holds F h b f) B"
  by (cases w; cases "holds F h b f") simp_all

lemma expressions_agree:
  assumes reads: "\<And>m x ix. in_region (dimensions (type_of d x)) ix \<Longrightarrow> h' m x ix = h m x ix"
    and calls: "\<And>b p args. hold F h b (term_checks d c (Apply p args)) \<Longrightarrow>
      inside d p (map (argument_value G h' b) args) = inside d p (map (argument_value F h b) args) \<Longrightarrow>
      G p (map (argument_value G h' b) args) = F p (map (argument_value F h b) args)"
  shows "term_agrees d c F h G h' t"
    and "formula_agrees d c F h G h' f"
    and "term_agrees d c F h G h' (argument_cell a)"
proof (induct t and f and a)
  case (Read m x ts)
  have "value' G h' b (Read m x ts) = value' F h b (Read m x ts)"
    if "hold F h b (term_checks d c (Read m x ts))" for b
  proof -
    from that have ok: "hold F h b (index_checks d m x ts (concat (map (term_checks d c) ts)))"
      by simp
    then have "\<forall>u \<in> set ts. hold F h b (term_checks d c u)" by (simp add: index_checks_def)
    with Read have "\<forall>u \<in> set ts. value' G h' b u = value' F h b u"
      unfolding term_agrees_def by blast
    then have same: "map (value' G h' b) ts = map (value' F h b) ts" by simp
    from index_region [OF ok]
    have "h' m x (map (value' F h b) ts) = h m x (map (value' F h b) ts)" by (rule reads)
    then show ?thesis by (simp add: same)
  qed
  then show ?case unfolding term_agrees_def by blast
next
  case (Apply p args)
  then have agree: "\<forall>a' \<in> set args. term_agrees d c F h G h' (argument_cell a')" by blast
  have "value' G h' b (Apply p args) = value' F h b (Apply p args)"
    if ok: "hold F h b (term_checks d c (Apply p args))" for b
  proof -
    from ok have "hold F h b
        (argument_checks d (parameters (function_of d p)) args (map (inner_checks d c) args))"
      by simp
    from calls [OF ok inside_same [OF arguments_agree [OF agree this]]] show ?thesis by simp
  qed
  then show ?case unfolding term_agrees_def by blast
next
  case (Connect w f1 f2)
  have "holds G h' b (Connect w f1 f2) = holds F h b (Connect w f1 f2)"
    if "hold F h b (formula_checks d c (Connect w f1 f2))" for b
  proof -
    from that have ok: "hold F h b (formula_checks d c f1)"
      and guard: "hold F h b (guarded w f1 (formula_checks d c f2))"
      by simp_all
    from Connect(1) ok have left: "holds G h' b f1 = holds F h b f1"
      by (simp add: formula_agrees_def)
    from Connect(2) have "hold F h b (formula_checks d c f2) \<longrightarrow> holds G h' b f2 = holds F h b f2"
      by (simp add: formula_agrees_def)
    from guarded_agrees [OF guard this] show ?thesis by (simp add: left)
  qed
  then show ?case unfolding formula_agrees_def by blast
next
  case (Ranged q k t1 t2 f1)
  have "holds G h' b (Ranged q k t1 t2 f1) = holds F h b (Ranged q k t1 t2 f1)"
    if ok: "hold F h b (formula_checks d c (Ranged q k t1 t2 f1))" for b
  proof -
    from Ranged(1,2) ok have t1: "value' G h' b t1 = value' F h b t1"
      and t2: "value' G h' b t2 = value' F h b t2"
      by (simp_all add: term_agrees_def)
    from Ranged(3) ok have "\<forall>n. value' F h b t1 \<le> n \<and> n \<le> value' F h b t2 \<longrightarrow>
        holds G h' (update b k n) f1 = holds F h (update b k n) f1"
      by (simp add: formula_agrees_def)
    then show ?thesis by (cases q) (auto simp add: t1 t2)
  qed
  then show ?case unfolding formula_agrees_def by blast
qed (auto simp add: term_agrees_def formula_agrees_def)

subsection \<open>It applies only lower functions\<close>

lemma value_substitute: "value' F h b (substitute g t) = arithmetic (\<lambda>x. value' F h b (g x)) t"
  by (induction g t rule: substitute.induct) simp_all

lemma scalar_argument_spec:
  "hold F h b (argument_checks d ys args css) \<Longrightarrow>
    value' F h b (scalar_argument d ys args x) =
    confine d (passing d ys (map (argument_value F h b) args)) x []"
proof (induction args arbitrary: ys css)
  case Nil
  show ?case by (cases ys) (simp_all add: confine_def)
next
  case (Cons a args)
  obtain ks t where a: "a = Argument ks t" by (cases a) auto
  from Cons.prems obtain y ys' where ys: "ys = y # ys'" by (cases ys) auto
  from Cons.prems have rank: "length (dimensions (type_of d y)) = length ks"
    and rest: "hold F h b (argument_checks d ys' args (tl css))"
    by (simp_all add: a ys cell_checks_def)
  show ?case
  proof (cases "x = y")
    case True
    from rank have "dimensions (type_of d y) = [] \<longleftrightarrow> ks = []" by auto
    then show ?thesis by (simp add: True a ys confine_def)
  next
    case False
    with Cons.IH [OF rest] show ?thesis by (simp add: a ys confine_def)
  qed
qed

lemma recursion_lower:
  assumes "hold F (\<lambda>m. s) b (term_checks d (Some g) (Apply p args))"
  shows "precedes (measure_of d p (map (argument_value F (\<lambda>m. s) b) args)) (measure_in g s)"
proof (cases "function_level (function_of d p) < function_level g")
  case True
  then show ?thesis by (simp add: precedes_def measure_of_def measure_in_def)
next
  case False
  let ?f = "function_of d p"
  let ?t = "inside d p (map (argument_value F (\<lambda>m. s) b) args)"
  let ?new = "map (substitute (scalar_argument d (parameters ?f) args)) (function_variant ?f)"
  let ?old = "map (substitute (\<lambda>x. Read Now x [])) (function_variant g)"
  from assms have ok:
    "hold F (\<lambda>m. s) b (argument_checks d (parameters ?f) args (map (inner_checks d (Some g)) args))"
    and "hold F (\<lambda>m. s) b (recursion_checks d g ?f args)"
    by simp_all
  from this(2) False have same_level: "function_level ?f = function_level g"
    and descent: "holds F (\<lambda>m. s) b (descent ?new ?old)"
    by (simp_all add: recursion_checks_def)
  have new: "map (value' F (\<lambda>m. s) b) ?new = map (arithmetic (\<lambda>x. ?t x [])) (function_variant ?f)"
    by (simp add: value_substitute scalar_argument_spec [OF ok] inside_def)
  have old: "map (value' F (\<lambda>m. s) b) ?old = map (arithmetic (\<lambda>x. s x [])) (function_variant g)"
    by (simp add: value_substitute)
  from descent [unfolded descent_spec new old] show ?thesis
    by (simp add: precedes_def measure_of_def measure_in_def same_level)
qed

lemma agreement:
  assumes ok: "hold (meaning d) (\<lambda>m. s) b (term_checks d (Some g) t)"
    and states: "same_within d s s'"
    and lower: "\<forall>p zs. precedes (measure_of d p zs) (measure_in g s) \<longrightarrow> G p zs = meaning d p zs"
  shows "value' G (\<lambda>m. s') b t = value' (meaning d) (\<lambda>m. s) b t"
proof -
  have "term_agrees d (Some g) (meaning d) (\<lambda>m. s) G (\<lambda>m. s') t"
  proof (rule expressions_agree(1))
    fix x ix
    assume "in_region (dimensions (type_of d x)) ix"
    with states show "s' x ix = s x ix" by (simp add: same_within_def)
  next
    fix b' p args
    let ?zs = "map (argument_value (meaning d) (\<lambda>m. s) b') args"
    let ?zs' = "map (argument_value G (\<lambda>m. s') b') args"
    assume applied: "hold (meaning d) (\<lambda>m. s) b' (term_checks d (Some g) (Apply p args))"
      and same: "inside d p ?zs' = inside d p ?zs"
    from recursion_lower [OF applied] have "precedes (measure_of d p ?zs') (measure_in g s)"
      by (simp add: measure_of_def same)
    with lower have "G p ?zs' = meaning d p ?zs'" by blast
    from this meaning_same [OF same] show "G p ?zs' = meaning d p ?zs" by (rule trans)
  qed
  with ok show ?thesis by (simp add: term_agrees_def)
qed

subsection \<open>The unfolding equation\<close>

lemma confine_typed:
  assumes "typed d s"
  shows "typed d (confine d s)"
proof -
  have "contains (cell (type_of d x)) (blank d x)" for x
  proof -
    from assms have "contains (cell (type_of d x)) (s x [])" by (simp add: typed_def)
    then show ?thesis unfolding blank_def by (rule clamp_contains)
  qed
  with assms show ?thesis by (simp add: typed_def confine_def)
qed

theorem checked_well_defined:
  assumes ok: "\<And>s. typed d s \<Longrightarrow> checked d (\<lambda>m. s) (definition_checks d (function_of d f))"
  shows "well_defined d f"
proof -
  let ?g = "function_of d f"
  have "meaning d f zs = eval d (\<lambda>m. passing d (parameters ?g) zs) (definiens ?g)"
    if "typed d (passing d (parameters ?g) zs)" for zs
  proof -
    let ?s = "passing d (parameters ?g) zs"
    let ?t = "inside d f zs"
    from that have "typed d ?t" unfolding inside_def by (rule confine_typed)
    from ok [OF this] have inner: "checked d (\<lambda>m. ?t) (term_checks d (Some ?g) (definiens ?g))"
      and fit: "contains (result ?g) (eval d (\<lambda>m. ?t) (definiens ?g))"
      by (simp_all add: definition_checks_def)
    have "\<forall>p ys. precedes (measure_of d p ys) (measure_in ?g ?t) \<longrightarrow>
        below d (measure_in ?g ?t) p ys = meaning d p ys"
      by (simp add: below_meaning)
    with inner same_within_refl
    have cut_off: "value' (below d (measure_in ?g ?t)) (\<lambda>m. ?t) unbound (definiens ?g) =
        eval d (\<lambda>m. ?t) (definiens ?g)"
      by (rule agreement)
    have "same_within d ?t ?s" by (simp add: same_within_def inside_def confine_def)
    with inner have outside: "eval d (\<lambda>m. ?s) (definiens ?g) = eval d (\<lambda>m. ?t) (definiens ?g)"
      by (rule agreement) simp
    have "meaning d f zs =
        clamp (result ?g) (value' (below d (measure_in ?g ?t)) (\<lambda>m. ?t) unbound (definiens ?g))"
      by (simp only: meaning_def evaluate_def measure_of_def)
    then show ?thesis unfolding cut_off outside clamp_id [OF fit] .
  qed
  with ok show ?thesis unfolding well_defined_def by blast
qed

end
