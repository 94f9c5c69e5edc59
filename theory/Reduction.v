(** * β and δ on stratified terms *)

From Coq Require Import Arith Lia Relations.
From DLAL Require Import Statement Stratified Weight.

(** A [wild] step may take either branch of any [if], as K_B does when it guesses. *)
Inductive red (wild : bool) : sterm -> sterm -> Prop :=
| R_beta a k bang t u : red wild (SApp a (SLam k bang t) u) (sput t u)
| R_delta (b : bool) t u v :
    wild = true \/ t = SBool b -> red wild (SIf t u v) (if b then u else v)
| R_lam k bang t t' : red wild t t' -> red wild (SLam k bang t) (SLam k bang t')
| R_function a t t' u : red wild t t' -> red wild (SApp a t u) (SApp a t' u)
| R_argument a t u u' : red wild u u' -> red wild (SApp a t u) (SApp a t u')
| R_condition t t' u v : red wild t t' -> red wild (SIf t u v) (SIf t' u v)
| R_then t u u' v : red wild u u' -> red wild (SIf t u v) (SIf t u' v)
| R_else t u v v' : red wild v v' -> red wild (SIf t u v) (SIf t u v').
#[global] Hint Constructors red : core.

Notation reds wild := (clos_refl_trans sterm (red wild)).

Lemma reds_inside wild (f : sterm -> sterm) t v :
  (forall t v, red wild t v -> red wild (f t) (f v)) -> reds wild t v -> reds wild (f t) (f v).
Proof. induction 2; eauto using clos_refl_trans. Qed.

Lemma reds_wild t v : reds false t v -> reds true t v.
Proof.
  induction 1 as [t v R| |]; eauto using clos_refl_trans. apply rt_step. induction R; auto.
Qed.

Lemma red_ren wild t v r : red wild t v -> red wild (ren r t) (ren r v).
Proof.
  intros H. revert r. induction H; intros r; simpl; auto.
  - now rewrite ren_sput.
  - assert (E : wild = true \/ ren r t = SBool b) by (destruct H as [| ->]; auto).
    destruct b; apply (R_delta _ _ _ _ _ E).
Qed.

Lemma red_occurs wild t v x : red wild t v -> occ x t = 0 -> occ x v = 0.
Proof.
  intros H. revert x. induction H; intros x; simpl; auto; try (specialize (IHred x); lia).
  - pose proof (occ_sput t u x). nia.
  - destruct b; lia.
Qed.

Lemma red_shifted wild t v : red wild (ren S t) v -> exists v', v = ren S v' /\ red wild t v'.
Proof.
  intros H. exists (ren pred v). split; [|rewrite <- (unshift t); now apply red_ren].
  erewrite ren_ren, ren_as_sub by reflexivity.
  rewrite (sub_agree _ _ SVar), sub_id; auto.
  intros [|x] Hx; [|easy]. destruct Hx. eapply red_occurs; eauto using occ_shift_0.
Qed.

Lemma erase_red t v : red false t v -> step (erase t) (erase v).
Proof.
  induction 1; simpl; try now constructor.
  - rewrite erase_sput. constructor.
  - destruct H as [| ->]; [easy|]. destruct b; constructor.
Qed.

Lemma erase_reds t v : reds false t v -> steps (erase t) (erase v).
Proof. intros H%clos_rt_rt1n. induction H; econstructor; eauto using erase_red. Qed.

Lemma erase_is_bool t (b : bool) : erase t = (if b then T else F) -> t = SBool b.
Proof. now destruct t as [| [] | | |], b. Qed.

(** Marks never stand in the way of a step. *)
Lemma step_erase t v : step (erase t) v -> exists v', v = erase v' /\ red false t v'.
Proof.
  revert v. induction t as [| [] | | |]; intros v H; inversion H; subst;
    try match goal with
      | IH : forall v, step (erase ?t) v -> _, H : step (erase ?t) _ |- _ =>
          destruct (IH _ H) as (? & -> & ?); eexists; split; [|now eauto]; reflexivity
      end.
  - destruct t1 as [| [] | | |]; inversion H1; subst.
    eexists. split; [|apply R_beta]. now rewrite erase_sput.
  - exists t2. split; [easy|]. apply (R_delta _ true). right. now apply erase_is_bool.
  - exists t3. split; [easy|]. apply (R_delta _ false). right. now apply erase_is_bool.
Qed.

Lemma steps_erase t v : steps (erase t) v -> exists v', v = erase v' /\ reds false t v'.
Proof.
  remember (erase t) as t0 eqn:E. intros H. revert t E. induction H as [|? ? ? H]; intros t0 ->.
  - eauto using rt_refl.
  - apply step_erase in H as (u' & -> & ?). destruct (IHsteps _ eq_refl) as (v' & -> & ?).
    eauto using clos_refl_trans.
Qed.
