(** * Subject reduction for the system with depths

    A step may be inside an assumed term. So each induction asks of the assumptions what it
    proves of the whole term, and gets that for a box from the derivations of its doors. *)

From Coq Require Import Arith Lia Relations.
From DLAL Require Import Statement Types Stratified Weight Reduction Depths Canonical Substitution.

Lemma var_is_normal wild x v : ~ red wild (SVar x) v.
Proof. inversion 1. Qed.

Definition never_copies wild (x : nat) (t : sterm) : Prop :=
  forall v, red wild t v -> occ x v <= occ x t.

Lemma never_copies_var wild x y : never_copies wild x (SVar y).
Proof. now intros v ?%var_is_normal. Qed.

Lemma never_copies_only wild x z u C : only z u C -> never_copies wild x u.
Proof. intros (y & -> & _). apply never_copies_var. Qed.

Lemma never_copies_bind wild bang A (E : delta) x :
  (forall y u C, x = S y -> E u C -> never_copies wild y u) ->
  forall u C, bind_delta bang A E u C -> never_copies wild x u.
Proof.
  intros HE u C [(_ & -> & _)|(t & -> & Ht)]; [apply never_copies_var|].
  intros ? (v & -> & ?)%red_shifted. destruct x; rewrite ?occ_shift_0, ?occ_shift; auto.
  eapply HE; eauto.
Qed.

(** Only a variable of Γ is ever copied. *)
Lemma typed_never_copies wild d k G E t A x :
  typed d k G E t A -> (forall C, ~ G x C) -> (forall u C, E u C -> never_copies wild x u) ->
  never_copies wild x t.
Proof.
  intros H. revert x. induction H; intros x HG HE; eauto.
  - inversion 1.
  - inversion 1; subst. apply (IHtyped (S x)); auto.
    apply never_copies_bind. intros ? ? ? [= <-]. apply HE.
  - inversion 1 as [? ? ? body| | |? ? ? ? R|? ? ? ? R| | |]; subst; simpl.
    + destruct (typed_function _ _ _ _ _ false _ _ H I) as (? & [= -> -> <-] & L & _).
      specialize (L eq_refl). pose proof (occ_sput body u x). nia.
    + apply (IHtyped1 x HG HE) in R. lia.
    + apply (IHtyped2 x HG HE) in R. lia.
  - assert (Hu : occ x u = 0).
    { apply Nat.eq_dne. intros [C [Hx _]%H1]%(argument_scoped _ _ _ _ _ _ H0). now apply HG in Hx. }
    inversion 1 as [? ? ? body| | |? ? ? ? R|? ? ? ? R| | |]; subst; simpl.
    + pose proof (occ_sput body u x). nia.
    + apply (IHtyped1 x HG HE) in R. lia.
    + rewrite (red_occurs _ _ _ _ R Hu). lia.
  - inversion 1 as [|[]| | | |? ? ? ? R|? ? ? ? R|? ? ? ? R]; subst; simpl; try lia.
    + apply (IHtyped1 x HG HE) in R. lia.
    + apply (IHtyped2 x HG HE) in R. lia.
    + apply (IHtyped3 x HG HE) in R. lia.
  - apply IHtyped; auto. intros u C [(z & -> & _)|]; eauto using never_copies_var.
  - apply IHtyped; [intros ? (C & _ & ?%HG) | intros ? ? (C & _ & ?)]; eauto.
Qed.

(** A term keeps its type through one step, or none. *)
Definition stays wild d k G E (t : sterm) (A : type) : Prop :=
  typed d k G E t A /\ forall v, red wild t v -> typed d k G E v A.

Lemma stays_var wild d k G (E : delta) x A : E (SVar x) A -> stays wild d k G E (SVar x) A.
Proof. split; [now apply typed_var | now intros v ?%var_is_normal]. Qed.

Lemma typed_stays wild d k G E t A E' :
  typed d k G E t A -> (forall u C, E u C -> stays wild d k G E' u C) -> stays wild d k G E' t A.
Proof.
  intros H. revert E'. induction H; intros E' HE; auto.
  - split; [apply D_bool | inversion 1].
  - destruct (IHtyped (bind_delta bang A E')) as [T R].
    { intros u C [(-> & -> & ->)|(t' & -> & [T R]%HE)]; [apply stays_var; now left|].
      split; [|intros ? (v & -> & ?)%red_shifted]; auto using typed_bind. }
    split; [now apply D_lam|]. inversion 1; subst. apply D_lam; auto.
    intros ->. rewrite <- H0 by easy. eapply typed_never_copies; eauto; [now intros C []|].
    now apply never_copies_bind.
  - destruct (IHtyped1 _ HE) as [T1 R1], (IHtyped2 _ HE) as [T2 R2].
    split; [|inversion 1; subst]; eauto using D_linear.
    destruct (typed_function _ _ _ _ _ false _ _ T1 I) as (? & [= -> -> <-] & _ & _ & ?).
    now apply typed_sput with false A.
  - destruct (IHtyped1 _ HE) as [T1 R1], (IHtyped2 (only z)) as [_ R2].
    { intros v C (x & -> & ?). apply stays_var. now exists x. }
    split; [|inversion 1; subst]; eauto using D_bang.
    + destruct (typed_function _ _ _ _ _ true _ _ T1 I) as (? & [= -> -> <-] & _ & _ & ?).
      apply typed_sput with true A; [easy | now exists z].
    + apply D_bang with z A; auto. intros x C [? Hx]%H1. split; auto. rewrite <- Hx.
      eapply typed_never_copies; eauto using never_copies_only.
  - destruct (IHtyped1 _ HE), (IHtyped2 _ HE), (IHtyped3 _ HE).
    split; [|inversion 1 as [|[]| | | | | |]; subst]; eauto using D_if.
  - destruct (IHtyped (within d k G E')); [|split; auto using box].
    intros u C [(z & -> & ?)|Hu]; [apply stays_var; left; eauto|].
    destruct (H1 _ _ Hu _ HE). split; auto using unbox.
  - destruct (IHtyped (general E')); [|split; auto using D_general].
    intros u ? (C & -> & []%HE). split; auto using typed_general.
  - destruct (IHtyped _ HE). split; auto using D_instance.
Qed.

(** Assumptions on variables alone, as a context of Figure 1 has. *)
Definition on_variables (E : delta) : Prop := forall u C, E u C -> exists x, u = SVar x.

Theorem preservation wild d k G E t v A :
  typed d k G E t A -> on_variables E -> reds wild t v -> typed d k G E v A.
Proof.
  intros H HE R. induction R; auto. eapply typed_stays; eauto.
  intros u C Hu. destruct (HE _ _ Hu) as [z ->]. now apply stays_var.
Qed.
