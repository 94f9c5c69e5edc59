(** * Lemma 5: from Figure 1 to the system with depths *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Spread Sparing Linearity Depths
  Canonical Substitution.

Definition gamma_of (C : context) : gamma := fun x A => C x = In_Gamma A.
Definition delta_of (C : context) : delta := fun u A => exists x, u = SVar x /\ C x = In_Delta A.

Notation typed_in d k C := (typed d k (gamma_of C) (delta_of C)).

Definition included (C1 C : context) : Prop := forall x, C1 x = Absent \/ C x = C1 x.

Lemma typed_included d k C C1 t A : typed_in d k C1 t A -> included C1 C -> typed_in d k C t A.
Proof.
  intros H I. eapply typed_weaken; eauto; unfold gamma_of.
  - intros x B. destruct (I x); congruence.
  - intros u B (x & -> & ?). exists x. split; auto. destruct (I x); congruence.
Qed.

Lemma join_left C C1 C2 : join C C1 C2 -> included C1 C.
Proof. intros J x. destruct (J x) as [[]|[]]; auto. Qed.

Lemma join_right C C1 C2 : join C C1 C2 -> included C2 C.
Proof. intros J x. destruct (J x) as [[]|[]]; auto. Qed.

Lemma join_single C C1 x A : join C C1 (single x (In_Gamma A)) -> C x = In_Gamma A.
Proof. intros J. specialize (J x). unfold single in J. compare; now destruct J as [[]|[]]. Qed.

Definition declared (bang : bool) (A : type) : assumption :=
  if bang then In_Gamma A else In_Delta A.

Lemma typed_under d k C bang A t B :
  typed_in d k (declared bang A .: C) t B ->
  typed d k (bind_gamma bang A (gamma_of C)) (bind_delta bang A (delta_of C)) t B.
Proof.
  intros H. eapply typed_weaken; eauto.
  - intros [|x] B'; [destruct bang; now intros [= ->] | easy].
  - intros u B' ([|x] & -> & E); [left; destruct bang; now inversion E | right].
    exists (SVar x). split; [|exists x]; auto.
Qed.

Definition in_gamma (C : context) (x : nat) : Prop := exists A, C x = In_Gamma A.

Notation sparing_in mode C t := (sparing (in_gamma C) (spread mode t)).

Lemma in_gamma_included C C1 x : included C1 C -> in_gamma C1 x -> in_gamma C x.
Proof. intros I [A ?]. exists A. destruct (I x); congruence. Qed.

Lemma sparing_included C C1 t :
  sparing (in_gamma C1) t -> included C1 C -> sparing (in_gamma C) t.
Proof. eauto using sparing_weaken, in_gamma_included. Qed.

Lemma sparing_under C bang A t :
  sparing (in_gamma (declared bang A .: C)) t -> sparing ((bang = true) .: in_gamma C) t.
Proof.
  intros H. apply (sparing_weaken _ _ _ H). intros [|x]; [|easy]. destruct bang; now intros [].
Qed.

(** The premise of (⇒ e) allows its term one occurrence of z, and nothing else. *)
Lemma solitary_argument mode d C u A z (K : nat -> Prop) :
  provable mode d C (erase u) A ->
  (forall x, C x = Absent \/ x = z /\ K z /\ exists Z, C z = In_Delta Z) ->
  solitary K (spread mode u).
Proof.
  intros H Only. pose proof (context_allows _ _ _ _ H) as Allows. exists z. split.
  - specialize (Allows z). rewrite no_spread in Allows.
    destruct (Only z) as [E|(_ & _ & Z & E)]; rewrite E in Allows; simpl in Allows; lia.
  - intros x Hx. specialize (Allows x). rewrite no_spread in Allows.
    destruct (Only x) as [E|(-> & ? & _)]; [now rewrite E in Allows | easy].
Qed.

Lemma typed_let d k C C1 C2 t u A B :
  typed_in d k C1 u A -> typed_in d k (In_Delta A .: C2) t B -> included C1 C -> included C2 C ->
  typed_in d k C (sput t u) B.
Proof.
  intros Hu Ht I1 I2. apply typed_sput with false A; eauto using typed_included.
  apply typed_under. eapply typed_included; eauto. intros [|x]; simpl; auto.
Qed.

Lemma sparing_let mode C C1 C2 t u A :
  sparing_in mode C1 u -> sparing_in mode (In_Delta A .: C2) t -> included C1 C -> included C2 C ->
  sparing_in mode C (sput t u).
Proof.
  intros Hu Ht I1 I2. rewrite spread_sput. apply (sparing_sub _ _ _ _ Ht).
  - intros [|x] Hx; [now destruct Hx|]. exists x. eauto using in_gamma_included.
  - intros [|x]; simpl; eauto using sparing_included.
Qed.

(** The two facts are proved together, as they must be about the same marks. *)
Lemma stratify_sparing mode d0 C t A d :
  provable mode d0 C t A -> forall k, k + d0 <= d ->
  exists t', t = erase t' /\ typed_in d k C t' A /\ sparing_in mode C t'.
Proof.
  induction 1; intros k Hk.
  - exists (SVar x). repeat split. apply typed_var. exists x. unfold single.
    now rewrite Nat.eqb_refl.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). exists (SLam k false t'). repeat split.
    + apply (D_lam _ _ _ _ false); [now apply typed_under | | lia]. intros _.
      now eapply linear_occ; eauto.
    + now apply sparing_under with A.
    + intros _. now eapply linear_spread; eauto.
  - destruct (IHprovable1 k) as (t' & -> & ? & ?), (IHprovable2 k) as (u' & -> & ? & ?); try lia.
    exists (SApp false t' u'). repeat split; [apply D_linear with A | | | easy];
      eauto using typed_included, sparing_included, join_left, join_right.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). exists (SLam k true t').
    repeat split; [|now apply sparing_under with A | easy].
    apply (D_lam _ _ _ _ true); [now apply typed_under | easy | lia].
  - destruct (IHprovable1 k) as (t' & -> & ? & ?), (IHprovable2 (S k)) as (u' & -> & Tu & Su);
      try lia.
    pose proof (join_single _ _ _ _ H1). apply join_left in H1.
    exists (SApp true t' u'). repeat split; [|now apply sparing_included with C1 | |].
    + apply D_bang with (Some (z, Z)) A; [eauto using typed_included | | | lia].
      * apply (typed_weaken _ _ _ _ _ _ _ _ Tu); unfold gamma_of, single; [intros; now compare|].
        intros v B' (x & -> & E). exists x. compare; split; congruence.
      * intros ? ? [= <- <-]. split; auto.
        eapply linear_occ; eauto. unfold single. now rewrite Nat.eqb_refl.
    + apply (sparing_weaken _ _ _ Su). unfold single. intros x []. now compare.
    + intros _. apply (solitary_argument _ _ _ _ _ z _ H0). intros x. unfold single, in_gamma.
      rewrite Nat.eqb_refl. compare; eauto 6.
  - destruct (IHprovable1 k) as (t' & -> & ? & ?), (IHprovable2 (S k)) as (u' & -> & Tu & Su);
      try lia.
    exists (SApp true t' u'). repeat split; auto.
    + apply D_bang with None A; [easy | | easy | lia].
      apply (typed_weaken _ _ _ _ _ _ _ _ Tu); [easy | now intros ? ? (? & _ & ?)].
    + apply (sparing_included _ _ _ Su). now left.
    + intros _. apply (solitary_argument _ _ _ _ _ 0 _ H0). now left.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). apply join_left in H0.
    eauto 6 using typed_included, sparing_included.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). exists (sub (SVar x .: SVar x .: SVar) t').
    split; [symmetry; apply erase_sub; now intros [|[|]]|].
    pose proof (join_single _ _ _ _ H0). apply join_left in H0. split.
    + apply (typed_sub _ _ _ _ _ _ _ _ _ T); unfold gamma_of.
      * intros [|[|y]] B' E; apply argument_var; simpl in E; try destruct (H0 y); congruence.
      * intros u B' ([|[|y]] & -> & E) _; try easy. apply typed_var. exists y. split; auto.
        simpl in E. destruct (H0 y); congruence.
    + rewrite <- (ren_as_sub _ (x .: x .: fun y => y)), spread_ren by now intros [|[|]].
      apply (sparing_ren _ _ _ _ _ Sp).
      intros [|[|y]]; [now exists A.. | now apply (in_gamma_included C C1 y)].
  - destruct (IHprovable (S k)) as (t' & -> & T & Sp); [lia|]. exists t'. repeat split.
    + apply box; [|lia]. apply (typed_weaken _ _ _ _ _ _ _ _ T).
      * intros x B. unfold gamma_of. now destruct (H0 x).
      * intros u B (x & -> & E). specialize (H0 x). rewrite E in H0. inversion H0.
        -- left. exists x. unfold gamma_of. split; congruence.
        -- right. apply typed_var. exists x. split; congruence.
    + apply (sparing_weaken _ _ _ Sp). intros x []. now destruct (H0 x).
  - destruct (IHprovable1 k) as (u' & -> & ? & ?), (IHprovable2 k) as (t' & -> & ? & ?); try lia.
    exists (sput t' u'). rewrite erase_sput.
    repeat split; eauto using typed_let, sparing_let, join_left, join_right.
  - destruct (IHprovable1 k) as (u' & -> & ? & ?), (IHprovable2 k) as (t' & -> & ? & ?); try lia.
    assert (included C1 C /\ included C2 C) as []
      by (split; intros z; destruct (H1 z) as [[[]|[]]|(? & _ & ? & ? & _)]; auto).
    exists (sput t' u'). rewrite erase_sput. eauto using typed_let, sparing_let.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). exists t'. repeat split.
    + apply D_general, (typed_weaken _ _ _ _ _ _ _ _ T); unfold gamma_of, delta_of, under_all,
        general.
      * intros x B. destruct (C x); intros [= <-]. eauto.
      * intros u B (x & -> & E). destruct (C x) eqn:?; inversion E. eauto.
    + apply (sparing_weaken _ _ _ Sp). unfold in_gamma, under_all. intros x [].
      destruct (C x); now eauto.
  - destruct (IHprovable k Hk) as (t' & -> & T & Sp). eauto using D_instance.
  - exists (SBool false). simpl. auto using D_bool.
  - exists (SBool true). simpl. auto using D_bool.
  - destruct (IHprovable1 k) as (t' & -> & ? & ?), (IHprovable2 k) as (u' & -> & ? & ?),
        (IHprovable3 k) as (v' & -> & ? & ?); try lia.
    exists (SIf t' u' v'). repeat split; [eauto using D_if | now destruct mode].
Qed.

Lemma stratify d0 C t A d :
  typing d0 C t A -> forall k, k + d0 <= d -> exists t', t = erase t' /\ typed_in d k C t' A.
Proof. intros H k (t' & ? & ? & _)%(stratify_sparing _ _ _ _ _ _ H). eauto. Qed.

Lemma stratify_closed mode d M A :
  provable mode d empty M A ->
  exists t,
    M = erase t /\ typed d 0 nothing nothing t A /\ sparing (fun _ => False) (spread mode t).
Proof.
  intros H. destruct (stratify_sparing _ _ _ _ _ d H 0) as (t & -> & Typed & Sparing); [lia|].
  exists t. repeat split.
  - apply (typed_weaken _ _ _ _ _ _ _ _ Typed); [easy | now intros ? ? (? & _ & ?)].
  - apply (sparing_weaken _ _ _ Sparing). now intros ? [].
Qed.
