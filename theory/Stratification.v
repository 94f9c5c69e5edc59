(** * Lemma 5: from Figure 1 to the system with depths *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Linearity Depths Canonical Substitution.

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

Lemma typed_let d k C C1 C2 t u A B :
  typed_in d k C1 u A -> typed_in d k (In_Delta A .: C2) t B -> included C1 C -> included C2 C ->
  typed_in d k C (sput t u) B.
Proof.
  intros Hu Ht I1 I2. apply typed_sput with false A; eauto using typed_included.
  apply typed_under. eapply typed_included; eauto. intros [|x]; simpl; auto.
Qed.

Lemma stratify d0 C t A d :
  typing d0 C t A -> forall k, k + d0 <= d -> exists t', t = erase t' /\ typed_in d k C t' A.
Proof.
  induction 1; intros k Hk.
  - exists (SVar x). split; auto. apply typed_var. exists x. unfold single.
    now rewrite Nat.eqb_refl.
  - destruct (IHtyping k Hk) as (t' & -> & T). exists (SLam k false t'). split; auto.
    apply (D_lam _ _ _ _ false); [now apply typed_under | | lia]. intros _.
    now eapply linear_occ; eauto.
  - destruct (IHtyping1 k) as (t' & -> & ?), (IHtyping2 k) as (u' & -> & ?); try lia.
    exists (SApp false t' u'). split; auto.
    apply D_linear with A; eauto using typed_included, join_left, join_right.
  - destruct (IHtyping k Hk) as (t' & -> & T). exists (SLam k true t'). split; auto.
    apply (D_lam _ _ _ _ true); [now apply typed_under | easy | lia].
  - destruct (IHtyping1 k) as (t' & -> & ?), (IHtyping2 (S k)) as (u' & -> & Tu); try lia.
    exists (SApp true t' u'). split; auto.
    apply D_bang with (Some (z, Z)) A; [eauto using typed_included, join_left | | | lia].
    + apply (typed_weaken _ _ _ _ _ _ _ _ Tu); unfold gamma_of, single; [intros; now compare|].
      intros v B' (x & -> & E). exists x. compare; split; congruence.
    + intros ? ? [= <- <-]. split; [eapply join_single; eauto|].
      eapply linear_occ; eauto. unfold single. now rewrite Nat.eqb_refl.
  - destruct (IHtyping1 k) as (t' & -> & ?), (IHtyping2 (S k)) as (u' & -> & Tu); try lia.
    exists (SApp true t' u'). split; auto. apply D_bang with None A; [easy | | easy | lia].
    apply (typed_weaken _ _ _ _ _ _ _ _ Tu); [easy | now intros ? ? (? & _ & ?)].
  - destruct (IHtyping k Hk) as (t' & -> & T). eauto using typed_included, join_left.
  - destruct (IHtyping k Hk) as (t' & -> & T). exists (sub (SVar x .: SVar x .: SVar) t').
    split; [symmetry; apply erase_sub; now intros [|[|]]|].
    pose proof (join_single _ _ _ _ H0). apply join_left in H0.
    apply (typed_sub _ _ _ _ _ _ _ _ _ T); unfold gamma_of.
    + intros [|[|y]] B' E; apply argument_var; simpl in E; try destruct (H0 y); congruence.
    + intros u B' ([|[|y]] & -> & E) _; try easy. apply typed_var. exists y. split; auto.
      simpl in E. destruct (H0 y); congruence.
  - destruct (IHtyping (S k)) as (t' & -> & T); [lia|]. exists t'. split; auto.
    apply box; [|lia]. apply (typed_weaken _ _ _ _ _ _ _ _ T).
    + intros x B. unfold gamma_of. now destruct (H0 x).
    + intros u B (x & -> & E). specialize (H0 x). rewrite E in H0. inversion H0.
      * left. exists x. unfold gamma_of. split; congruence.
      * right. apply typed_var. exists x. split; congruence.
  - destruct (IHtyping1 k) as (u' & -> & ?), (IHtyping2 k) as (t' & -> & ?); try lia.
    exists (sput t' u'). rewrite erase_sput. eauto using typed_let, join_left, join_right.
  - destruct (IHtyping1 k) as (u' & -> & ?), (IHtyping2 k) as (t' & -> & ?); try lia.
    exists (sput t' u'). rewrite erase_sput. split; auto.
    eapply typed_let; eauto; intros z; destruct (H1 z) as [[[]|[]]|(? & _ & ? & ? & _)]; auto.
  - destruct (IHtyping k Hk) as (t' & -> & T). exists t'. split; auto.
    apply D_general, (typed_weaken _ _ _ _ _ _ _ _ T); unfold gamma_of, delta_of, under_all,
      general.
    + intros x B. destruct (C x); intros [= <-]. eauto.
    + intros u B (x & -> & E). destruct (C x) eqn:?; inversion E. eauto.
  - destruct (IHtyping k Hk) as (t' & -> & T). eauto using D_instance.
  - exists (SBool false). auto using D_bool.
  - exists (SBool true). auto using D_bool.
  - destruct (IHtyping1 k) as (t' & -> & ?), (IHtyping2 k) as (u' & -> & ?),
        (IHtyping3 k) as (v' & -> & ?); try lia.
    exists (SIf t' u' v'). eauto using D_if.
Qed.
