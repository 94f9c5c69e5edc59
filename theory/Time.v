(** * T(M) is finite, and of polynomial height *)

From Coq Require Import Arith Lia List Relations.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Sparing Reduction Safety Tree Budget.

Section Time.
  Variables d m : nat.
  Hypothesis Hm : 2 <= m.

  Notation vect := (vect d).
  Notation frugal := (frugal m).
  Notation safe := (safe d).

  Lemma vect_plug l t s : vect l (plug t s) = vect l t + vect l (plug (SBool true) s).
  Proof.
    revert t. induction s as [|[a u] s IH]; intros t; [now simpl plug|]. cbn [plug].
    rewrite IH, (IH (SApp _ (SBool _) _)). unfold Safety.vect, vect_with. simpl. lia.
  Qed.

  Lemma frugal_plug K t s :
    frugal K (plug t s) -> frugal K t /\ forall u, frugal K u -> frugal K (plug u s).
  Proof.
    revert t. induction s as [|[a v] s IH]; simpl; intros t; [auto|].
    intros [H R]%IH. simpl in H. split; [easy|]. intros u Hu. apply R. simpl. tauto.
  Qed.

  Lemma matched_plug t s : matched d (plug t s) -> matched d t.
  Proof. revert t. induction s as [|[a v] s IH]; simpl; intros t; [auto | now intros []%IH]. Qed.

  Lemma closed_plug x t s : occ x (plug t s) = 0 -> occ x t = 0.
  Proof.
    revert t. induction s as [|[a v] s IH]; simpl; intros t; [auto|]. intros H%IH. simpl in H. lia.
  Qed.

  Lemma safe_red t v : safe t -> red true t v -> safe v.
  Proof. intros H R w ?. apply H. eauto using clos_refl_trans. Qed.

  Lemma safe_condition t u v s : safe (plug (SIf t u v) s) -> safe t.
  Proof.
    intros H w R. apply (reds_inside _ (fun t => plug (SIf t u v) s)) in R; auto using red_plug.
    destruct (H _ R) as (M%matched_plug & _ & C). simpl in M. repeat split; try easy.
    intros x. specialize (C x). apply closed_plug in C. simpl in C. lia.
  Qed.

  (** What holds of each node (𝒜 | t), after the steps that c counts. K has the variables of 𝒜
      that are marked with a !. The last two parts are Lemma 10. *)
  Record node (c : nat -> nat) (K : nat -> Prop) (env : list sterm) (t : sterm) : Prop := {
      is_safe : safe (unfolded env t);
      is_frugal : frugal K t;
      all_frugal : forall x u, lookup env x = Some u -> frugal K u;
      few_assigned : length env <= c (S d);
      small_copies : forall l x, K x -> vect l (unfolding env x) <= m * below c l;
      in_budget : forall l, c l + vect l (unfolded env t) <= budget m c l }.

  Lemma node_h c K env x u s :
    node c K env (plug (SVar x) s) -> lookup env x = Some u -> node c K env (plug u s).
  Proof.
    intros [] L. split; rewrite ?(unfolded_h _ _ _ _ L); auto. eapply frugal_plug; eauto.
  Qed.

  Lemma node_beta c K env a k bang t u s :
    node c K env (plug (SApp a (SLam k bang t) u) s) ->
    k <= d /\ node (spend k c) ((bang = true) .: K) (u :: env) (plug t (on_stack (ren S) s)).
  Proof.
    intros [Safe Frugal All Few Small Budget].
    destruct (Safe _ (rt_refl _ _ _)) as [M _]. rewrite sub_plug in M.
    apply matched_plug in M as (_ & _ & <- & Hk & Deep).
    destruct (frugal_plug _ _ _ Frugal) as [((Ft & Body & Once) & Fu & Size & Sole) _].
    assert (Copy : forall l, bang = true ->
                     vect l (unfolded env u) <= if k <? l then m * below (spend k c) l else 0).
    { intros l B. rewrite below_spend. compare; [|now rewrite Deep].
      rewrite (vect_solitary _ _ _ _ _ _ (Sole B) (Small l)). pose proof (vect_size d l u). lia. }
    split; [easy | split].
    - eapply safe_red; eauto using unfolded_beta_red.
    - apply (sparing_ren _ _ S _ ((bang = true) .: K)) in Frugal; [|easy].
      rewrite ren_plug in Frugal. eapply frugal_plug; eauto.
    - intros [|x] v; simpl; [|destruct (lookup env x) eqn:?]; intros [= <-]; eapply sparing_ren;
        eauto.
    - unfold spend, up_to. cbn [length]. compare; lia.
    - intros l [|x] Hx; cbn [unfolding extend] in *.
      + rewrite Copy by easy. compare; lia.
      + rewrite Small, below_spend by easy. lia.
    - intros l. specialize (Budget l). rewrite unfolded_beta.
      rewrite sub_plug, vect_plug in *. rewrite sub_sput.
      apply budget_beta with bang; auto. rewrite occ_up.
      destruct bang; auto. now rewrite occ_size.
  Qed.

  Lemma node_if c K env t u v s son :
    node c K env (plug (SIf t u v) s) -> In son [t; plug u s; plug v s] ->
    node (spend (S d) c) K env son.
  Proof.
    intros [Safe Frugal All Few Small Budget] Son. rewrite sub_plug in *. split; auto.
    - destruct Son as [<-|[<-|[<-|[]]]]; rewrite ?sub_plug.
      + eapply safe_condition, Safe.
      + apply (safe_red _ _ Safe), red_plug, (R_delta _ true). auto.
      + apply (safe_red _ _ Safe), red_plug, (R_delta _ false). auto.
    - apply frugal_plug in Frugal as [(? & ? & ?) ?]. destruct Son as [<-|[<-|[<-|[]]]]; auto.
    - unfold spend. lia.
    - intros l x Hx. rewrite Small, below_spend by easy. lia.
    - intros l. specialize (Budget l). rewrite <- budget_spend. rewrite vect_plug in Budget.
      unfold spend at 1. destruct Son as [<-|[<-|[<-|[]]]]; rewrite ?sub_plug,
        ?(vect_plug l (sub _ _));
        unfold Safety.vect, vect_with in *; simpl in Budget |- *; lia.
  Qed.

  (** The most steps other than (h) on a branch. *)
  Let most := m ^ 3 ^ S (S d).

  Lemma node_most c K env t : node c K env t -> c (S d) <= most.
  Proof. intros N. apply budget_bound; auto. intros l. rewrite <- (in_budget _ _ _ _ N). lia. Qed.

  (** Lemma 12: the most steps (h) that can come next, as each goes to an older variable. *)
  Definition lookups (env : list sterm) (t : sterm) : nat :=
    match head t with SVar x => length env - x | _ => 0 end.

  Lemma node_lookups c K env t : node c K env t -> lookups env t <= most.
  Proof.
    intros N. rewrite <- (node_most _ _ _ _ N), <- (few_assigned _ _ _ _ N).
    unfold lookups. destruct (head t); lia.
  Qed.

  Definition fuel (c : nat -> nat) (env : list sterm) (t : sterm) : nat :=
    (most - c (S d)) * (most + 2) + lookups env t.

  Lemma fuel_spend c k K env t env' t' :
    k <= S d -> node (spend k c) K env' t' -> fuel (spend k c) env' t' + 2 <= fuel c env t.
  Proof.
    intros Hk N. pose proof (node_lookups _ _ _ _ N). apply node_most in N.
    unfold fuel, spend, up_to in *. destruct (Nat.leb_spec k (S d)); [|lia].
    replace (most - c (S d)) with (S (most - (c (S d) + 1))) by lia. lia.
  Qed.

  Lemma node_tree n c K env t : node c K env t -> fuel c env t < n -> tree n env t.
  Proof.
    revert c K env t. induction n as [n IH] using lt_wf_ind. intros c K env t N Fuel.
    destruct n as [|n]; [easy|]. destruct (composition t) as [s E].
    destruct (is_safe _ _ _ _ N _ (rt_refl _ _ _)) as (M & NoLam & Closed).
    destruct (head t) as [x|b|k bang body|? ? ?|t0 t1 t2] eqn:Head; subst t.
    - destruct (lookup env x) as [u|] eqn:L.
      + apply T_h with u; auto. apply IH with c K; eauto using node_h.
        destruct (lookup_older _ _ _ L) as [? Older]. unfold fuel, lookups in *.
        rewrite head_plug in *. simpl in Fuel.
        destruct (head u); try specialize (Older _ eq_refl); lia.
      + apply lookup_none in L as [y L]. specialize (Closed y). rewrite sub_plug in Closed.
        apply closed_plug in Closed. simpl in Closed. rewrite L in Closed. simpl in Closed.
        now compare.
    - destruct s as [|[] s]; [constructor|]. cbn [plug] in M. rewrite sub_plug in M.
      now apply matched_plug in M as (_ & _ & []).
    - destruct s as [|[a u] s]; [now destruct NoLam|]. apply T_beta.
      destruct (node_beta _ _ _ _ _ _ _ _ _ N) as [? N']. eapply IH; eauto.
      pose proof (fuel_spend _ k _ env (plug (SLam k bang body) ((a, u) :: s)) _ _ ltac:(lia) N').
      lia.
    - now apply head_no_app in Head.
    - pose proof (fun son => node_if _ _ _ _ _ _ _ son N) as Sons.
      set (t := plug (SIf t0 t1 t2) s) in Fuel.
      pose proof (fun son H => fuel_spend _ _ _ env t _ _ (le_n _) (Sons son H)) as Less.
      destruct n as [|n]; [specialize (Less t0 (in_eq _ _)); lia|].
      assert (forall son, In son [t0; plug t1 s; plug t2 s] -> tree n env son).
      { intros son H. apply (IH n) with (2 := Sons son H); auto. specialize (Less son H). lia. }
      apply T_if; auto with datatypes.
  Qed.

  Lemma root_node t :
    safe t -> frugal (fun _ => False) t -> size (erase t) <= m ->
    node (fun _ => 0) (fun _ => False) [] t.
  Proof.
    intros Safe Frugal Size. split; cbn [unfolding]; rewrite ?sub_id; try easy.
    intros l. pose proof (vect_size d l t). unfold budget. lia.
  Qed.

  Theorem root_tree t :
    safe t -> frugal (fun _ => False) t -> size (erase t) <= m -> tree (m ^ 3 ^ (d + 3)) [] t.
  Proof.
    intros Safe Frugal Size. apply node_tree with (fun _ => 0) (fun _ => False).
    - now apply root_node.
    - replace (d + 3) with (S (S (S d))) by lia. rewrite cubes. fold most.
      assert (8 <= most) by (pose proof (cube_least m (S d) Hm : _ <= most); nia).
      unfold fuel, lookups. rewrite Nat.sub_0_r. destruct (head t); simpl length; nia.
  Qed.
End Time.
