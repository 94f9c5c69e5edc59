(** * Counting in the sequential system

    There an [if] weighs its condition plus its heavier branch, which is what t (if T then u else v)
    weighs anyway. So a term is [spread] into that form, and then counted as in [Weight.v]. The
    result is only ever counted: it need have no type, and is never run. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight.

Fixpoint spread (mode : discipline) (t : sterm) : sterm :=
  match t with
  | SVar _ | SBool _ => t
  | SLam k bang t => SLam k bang (spread mode t)
  | SApp bang t u => SApp bang (spread mode t) (spread mode u)
  | SIf t u v =>
      match mode with
      | Unrestricted => SIf (spread mode t) (spread mode u) (spread mode v)
      | Sequential => SApp false (spread mode t) (SIf (SBool true) (spread mode u) (spread mode v))
      end
  end.

Lemma spread_ren mode t r : spread mode (ren r t) = ren r (spread mode t).
Proof. revert r. induction t; intros; destruct mode; simpl; congruence. Qed.

Lemma spread_sub mode t s s' :
  (forall x, spread mode (s x) = s' x) -> spread mode (sub s t) = sub s' (spread mode t).
Proof.
  revert s s'. induction t; intros s s' H; simpl; auto.
  - f_equal. apply IHt. intros [|x]; simpl; now rewrite ?spread_ren, ?H.
  - f_equal; auto.
  - rewrite (IHt1 s s'), (IHt2 s s'), (IHt3 s s') by easy. now destruct mode.
Qed.

Lemma spread_sput mode t u : spread mode (sput t u) = sput (spread mode t) (spread mode u).
Proof. apply spread_sub. now intros [|x]. Qed.

Lemma no_spread mode t x : no_in mode x (erase t) = occ x (spread mode t).
Proof. revert x. induction t as [| [] | | |]; intros; destruct mode; simpl; auto. Qed.

(** Spreading loses no weight, and gives none to a term that has none. *)
Lemma weight_spread mode lam ifs t w :
  weight lam ifs w t <= weight lam ifs w (spread mode t) /\
  (weight lam ifs w t = 0 -> weight lam ifs w (spread mode t) = 0).
Proof.
  revert w. induction t; intros w; simpl; auto.
  - specialize (IHt (0 .: w)). lia.
  - specialize (IHt1 w). specialize (IHt2 w). lia.
  - specialize (IHt1 w). specialize (IHt2 w). specialize (IHt3 w). destruct mode; simpl; lia.
Qed.

Lemma occ_spread mode t x : occ x t <= occ x (spread mode t).
Proof. rewrite (occ_uses t), (occ_uses (spread _ _)). apply weight_spread. Qed.

Lemma no_in_zero mode t x : no_in mode x t = 0 <-> no x t = 0.
Proof.
  destruct (erase_onto t) as [t' ->]. rewrite no_erase, no_spread, (occ_uses t'), occ_uses.
  pose proof (weight_spread mode (fun _ => 0) 0 t' (fun y => occ x (SVar y))). lia.
Qed.

(** The nodes that spreading adds weigh nothing. *)
Lemma spread_size mode lam ifs t w :
  (forall k, lam k <= 1) -> ifs <= 1 -> (forall x, w x <= 1) ->
  weight lam ifs w (spread mode t) <= size (erase t).
Proof.
  intros Hlam Hifs. revert w. induction t; simpl; intros w H; auto with arith.
  - specialize (IHt (0 .: w) ltac:(intros []; simpl; auto)). specialize (Hlam depth). lia.
  - specialize (IHt1 w H). specialize (IHt2 w H). lia.
  - specialize (IHt1 w H). specialize (IHt2 w H). specialize (IHt3 w H). destruct mode; simpl; lia.
Qed.

Lemma occ_spread_size mode t x : occ x (spread mode t) <= size (erase t).
Proof. rewrite occ_uses. apply spread_size; auto. intros y. simpl. compare; lia. Qed.

(** A sequential derivation is a derivation. *)
Lemma provable_typing mode d C t A : provable mode d C t A -> typing d C t A.
Proof.
  induction 1; try (econstructor; (eassumption || discriminate)).
  eapply Para_e_star; eauto. intros z. destruct (H1 z) as [|(Z & ? & ? & ? & Once)]; auto.
  right. exists Z. repeat split; auto. rewrite <- Once. destruct (erase_onto (put t u)) as [v ->].
  rewrite no_erase, no_spread. apply occ_spread.
Qed.
