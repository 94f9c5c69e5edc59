(** * Substitution in the system with depths *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Types Stratified Weight Depths Canonical.

(** What may stand for a variable of Γ: an argument of (⇒ e). *)
Definition argument d k (G : gamma) (u : sterm) (A : type) : Prop :=
  exists z, typed d (S k) nothing (only z) u A /\ offers G z u.

Lemma typed_var d k G (E : delta) x A : E (SVar x) A -> typed d k G E (SVar x) A.
Proof. intros. now apply D_assumed. Qed.

Lemma argument_var d k (G : gamma) x A : G x A -> argument d k G (SVar x) A.
Proof.
  exists (Some (x, A)). split; [apply typed_var; now exists x|].
  intros ? ? [= <- <-]. simpl. now rewrite Nat.eqb_refl.
Qed.

Lemma argument_bind d k G u A bang B :
  argument d k G u A -> argument d k (bind_gamma bang B G) (ren S u) A.
Proof.
  intros (z & H & Hz). exists (option_map (fun '(x, C) => (S x, C)) z). split.
  - eapply typed_ren; eauto. intros v C (x & -> & ->). now exists (S x).
  - destruct z as [[x C]|]; intros ? ? [= <- <-]. rewrite occ_shift. now apply Hz.
Qed.

Lemma argument_general d k G u A :
  argument d k G u A -> argument d k (general G) u (rename_type S A).
Proof.
  intros (z & H & Hz). exists (option_map (fun '(x, C) => (x, rename_type S C)) z). split.
  - eapply typed_shift_types; eauto. intros v C (x & -> & ->). now exists x.
  - destruct z as [[x C]|]; intros ? ? [= <- <-]. destruct (Hz x C eq_refl). unfold general. eauto.
Qed.

Lemma argument_within d k G E u A :
  argument d k G u A -> typed d (S k) nothing (within d k G E) u A.
Proof.
  intros (z & H & Hz). eapply typed_weaken; eauto.
  intros v C (x & -> & Hx%Hz). left. now exists x.
Qed.

Lemma typed_sub d k G E t A s G' E' :
  typed d k G E t A ->
  (forall x C, G x C -> argument d k G' (s x) C) ->
  (forall u C, E u C -> ~ value u -> typed d k G' E' (sub s u) C) ->
  typed d k G' E' (sub s t) A.
Proof.
  intros H. revert s G' E'. induction H; intros s G' E' HG HE; simpl; eauto using typed.
  - apply D_lam; auto; [apply IHtyped | intros ?%H0; now rewrite occ_up].
    + intros [|x] C Hx; [now apply argument_var | now apply argument_bind, HG].
    + intros u C [(-> & -> & ->)|(v & -> & ?)] V; [apply typed_var; now left|].
      rewrite value_ren in V. rewrite sub_shift. auto using typed_bind.
  - (* The argument's variable is replaced by another argument, whose variable it takes over. *)
    destruct z as [[x C]|]; [|apply D_bang with None A; auto; [|easy]].
    + destruct (H1 x C eq_refl) as [(z & Hs & Hz)%HG Hx]. apply D_bang with z A; auto.
      * apply IHtyped2; [easy|]. now intros v ? (? & -> & [= <- <-]).
      * intros y B' [? ?]%Hz. split; auto. rewrite (occ_sub_le _ _ _ x); auto.
        intros x' Hx'. destruct (argument_scoped _ _ _ _ _ _ H0 Hx') as [? [= <-]].
        simpl. now rewrite Nat.eqb_refl.
    + apply IHtyped2; [easy|]. now intros v ? (? & _ & ?).
  - apply box; auto. apply IHtyped; [easy|].
    intros u C [(z & -> & ?)|] _; simpl; auto using argument_within, unbox.
  - apply D_general, IHtyped; intros ? ? (C & -> & ?); auto using argument_general, typed_general.
Qed.

Lemma typed_sput d k G E bang t u A B :
  typed d k (bind_gamma bang A G) (bind_delta bang A E) t B ->
  (if bang then argument d k G u A else typed d k G E u A) ->
  typed d k G E (sput t u) B.
Proof.
  intros H Hu. eapply typed_sub; eauto.
  - intros [|x] C; simpl; [now intros [-> ->] | apply argument_var].
  - intros v C [(-> & -> & ->)|(v' & -> & ?)]; auto.
    rewrite value_ren, sput_shift. now apply D_assumed.
Qed.
