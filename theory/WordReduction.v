(** * What [rest] and [peek] do to a word *)

From Coq Require Import Arith List.
Import ListNotations.
From DLAL Require Import Statement Stratified.

(** ** β on plain terms *)

Lemma steps_trans t u v : steps t u -> steps u v -> steps t v.
Proof. induction 1; eauto using steps. Qed.

Lemma steps_inside (f : term -> term) t v :
  (forall t v, step t v -> step (f t) (f v)) -> steps t v -> steps (f t) (f v).
Proof. induction 2; eauto using steps. Qed.

Lemma steps_argument f t v : steps t v -> steps (App f t) (App f v).
Proof. apply steps_inside, In_argument. Qed.

Lemma put_shift t u : subst (u .: Var) (rename S t) = t.
Proof.
  destruct (erase_onto t) as [t' ->], (erase_onto u) as [u' ->].
  now rewrite <- erase_ren, <- (erase_sput _ u' : _ = subst _ _), sput_shift.
Qed.

Lemma put_shift_under t u :
  subst (Var 0 .: fun x => rename S ((u .: Var) x)) (rename S (rename S t)) = rename S t.
Proof.
  destruct (erase_onto t) as [t' ->], (erase_onto u) as [u' ->].
  rewrite <- !erase_ren, <- (erase_sub _ (up (u' .: SVar))), sub_shift, sput_shift; auto.
  intros [|[|x]]; simpl; auto using erase_ren.
Qed.

Lemma rename_spell r f0 f1 x w :
  rename r (spell f0 f1 x w) = spell (rename r f0) (rename r f1) (rename r x) w.
Proof. induction w as [|[]]; simpl; congruence. Qed.

Lemma subst_spell s f0 f1 x w :
  subst s (spell f0 f1 x w) = spell (subst s f0) (subst s f1) (subst s x) w.
Proof. induction w as [|[]]; simpl; congruence. Qed.

(** Proves [steps t v] from the same for t's reduct at the head, which may be under λs. *)
Ltac beta :=
  eapply One_more; [solve [repeat (apply Beta || apply In_function || apply In_Lam)]|];
  unfold put; simpl; rewrite ?subst_spell; simpl; rewrite ?put_shift_under, ?put_shift.

(** ** Words *)

(** Both forms of a word iterate alike. *)
Lemma yields_spell t w f0 f1 x : yields t w -> steps (apply t [f0; f1; x]) (spell f0 f1 x w).
Proof.
  intros Y. destruct Y as [w R|[] R];
    apply (steps_inside (fun t => apply t [f0; f1; x])) in R; simpl; auto using step;
    apply (steps_trans _ _ _ R); repeat beta; constructor.
Qed.

Lemma yields_closed t w :
  yields t w -> exists v, steps t v /\ yields v w /\ forall r, rename r v = v.
Proof.
  intros [w' R|[] R]; eexists; repeat split; try apply R; auto using yields, No_step.
  intros r. simpl. now rewrite rename_spell.
Qed.

Definition peeked (b0 b1 : bool) (w : list bool) : bool :=
  match w with [] => false | b :: _ => if b then b1 else b0 end.

Lemma peek_value b0 b1 t w : yields t w -> steps (App (peek b0 b1) t) (truth (peeked b0 b1 w)).
Proof.
  intros Y. destruct b0, b1; beta; apply (steps_trans _ _ _ (yields_spell _ _ _ _ _ Y));
    destruct w as [|[]]; repeat beta; constructor.
Qed.

(** What w makes inside [rest]: a function that hands its k the first letter and the others. *)
Definition parted (w : list bool) : term := spell (keep 2) (keep 1) (Lam (Var 1)) w.

Lemma parted_whole w : steps (App (parted w) (Lam (Var 0))) (spell (Var 2) (Var 1) (Var 0) w).
Proof.
  induction w as [|[] w IH]; [beta; constructor | |]; do 3 beta; now apply steps_argument.
Qed.

Lemma parted_rest w :
  steps (App (parted w) (Lam (Lam (Var 0)))) (spell (Var 2) (Var 1) (Var 0) (tl w)).
Proof. destruct w as [|[] w]; [beta; constructor | |]; do 4 beta; apply parted_whole. Qed.

Lemma rest_yields t w : yields t w -> yields (App rest t) (tl w).
Proof.
  intros (v & R & Y & Closed)%yields_closed.
  apply Church, (steps_trans _ _ _ (steps_argument _ _ _ R)). beta. rewrite !Closed.
  do 3 apply (steps_inside Lam _ _ In_Lam). eapply steps_trans; [|apply parted_rest].
  apply (steps_inside (fun t => App t _)); [auto using step | apply (yields_spell _ _ _ _ _ Y)].
Qed.

Lemma tl_skipn i (w : list bool) : tl (skipn i w) = skipn (S i) w.
Proof. revert w. induction i as [|i IH]; intros [|b w]; try easy. apply IH. Qed.

Lemma drop_yields i t w : yields t w -> yields (drop i t) (skipn i w).
Proof. intros Y. induction i; [easy|]. rewrite <- tl_skipn. now apply rest_yields. Qed.
