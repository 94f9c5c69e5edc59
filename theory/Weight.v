(** * Counting in a term

    no(x, t) and the entries of vect_d are all sums in which an [if] counts only its largest part.
    So they are one function, which is told what a λ, an [if] and each variable weigh. *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified.

Fixpoint weight (lam : nat -> nat) (ifs : nat) (w : nat -> nat) (t : sterm) : nat :=
  match t with
  | SVar x => w x
  | SBool _ => 0
  | SLam k _ t => lam k + weight lam ifs (0 .: w) t
  | SApp _ t u => weight lam ifs w t + weight lam ifs w u
  | SIf t u v => ifs + max (weight lam ifs w t) (max (weight lam ifs w u) (weight lam ifs w v))
  end.

(** Only the variables weigh. *)
Notation uses := (weight (fun _ => 0) 0).

Fixpoint occ (x : nat) (t : sterm) : nat :=
  match t with
  | SVar y => if y =? x then 1 else 0
  | SBool _ => 0
  | SLam _ _ t => occ (S x) t
  | SApp _ t u => occ x t + occ x u
  | SIf t u v => max (occ x t) (max (occ x u) (occ x v))
  end.

Notation occurs x t := (occ x t <> 0).

(** Splits on each comparison of numbers. *)
Ltac compare :=
  repeat match goal with
    | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
    | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
    | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
    | _ : context [?a =? ?b] |- _ => destruct (Nat.eqb_spec a b)
    end.

Lemma no_erase t x : no x (erase t) = occ x t.
Proof. revert x. induction t as [| [] | | |]; intros; simpl; auto. Qed.

Lemma occ_size t x : occ x t <= size (erase t).
Proof.
  revert x. induction t as [| |? ? ? IH|? ? IH1 ? IH2|? IH1 ? IH2 ? IH3]; intros z; simpl;
    try specialize (IH (S z)); try specialize (IH1 z); try specialize (IH2 z);
    try specialize (IH3 z); compare; lia.
Qed.

Lemma occurs_var x y : occurs x (SVar y) <-> x = y.
Proof. simpl. compare; lia. Qed.

Lemma variables_bounded t : exists n, forall x, occurs x t -> x < n.
Proof.
  induction t as [y| |? ? ? [n IH]|? ? [n1 IH1] ? [n2 IH2]|? [n1 IH1] ? [n2 IH2] ? [n3 IH3]].
  - exists (S y). intros x ->%occurs_var. lia.
  - now exists 0.
  - exists n. intros x H%IH. lia.
  - exists (n1 + n2). intros x. specialize (IH1 x). specialize (IH2 x). simpl. lia.
  - exists (n1 + n2 + n3). intros x.
    specialize (IH1 x). specialize (IH2 x). specialize (IH3 x). simpl. lia.
Qed.

Lemma sub_agree t s s' : (forall x, occurs x t -> s x = s' x) -> sub s t = sub s' t.
Proof.
  revert s s'. induction t; simpl; intros s s' H; auto.
  - apply H. now rewrite Nat.eqb_refl.
  - f_equal. apply IHt. intros [|x] Hx; simpl; [|rewrite H]; auto.
  - f_equal; [apply IHt1 | apply IHt2]; intros; apply H; lia.
  - f_equal; [apply IHt1 | apply IHt2 | apply IHt3]; intros; apply H; lia.
Qed.

Section Weights.
  Variables (lam : nat -> nat) (ifs : nat).
  Notation weigh := (weight lam ifs).

  (** Lemma 7: a variable that gains n adds at most n for each of its occurrences. *)
  Lemma weight_gain t w w' z n :
    (forall x, occurs x t -> w' x <= w x + if x =? z then n else 0) ->
    weigh w' t <= weigh w t + occ z t * n.
  Proof.
    revert w w' z. induction t; simpl; intros w w' z H.
    - specialize (H x). compare; lia.
    - lia.
    - enough (weigh (0 .: w') t <= weigh (0 .: w) t + occ (S z) t * n) by lia.
      apply IHt. intros [|x] Hx; simpl; auto.
    - specialize (IHt1 w w' z ltac:(intros; apply H; lia)).
      specialize (IHt2 w w' z ltac:(intros; apply H; lia)). lia.
    - specialize (IHt1 w w' z ltac:(intros; apply H; lia)).
      specialize (IHt2 w w' z ltac:(intros; apply H; lia)).
      specialize (IHt3 w w' z ltac:(intros; apply H; lia)).
      rewrite <- !Nat.mul_max_distr_r. lia.
  Qed.

  Lemma weight_le t w w' : (forall x, occurs x t -> w' x <= w x) -> weigh w' t <= weigh w t.
  Proof.
    intros H. rewrite (weight_gain t w w' 0 0); [lia|]. intros x Hx%H. compare; lia.
  Qed.

  Lemma weight_agree t w w' : (forall x, occurs x t -> w' x = w x) -> weigh w' t = weigh w t.
  Proof. intros H. apply Nat.le_antisymm; apply weight_le; intros x Hx%H; lia. Qed.

  Lemma weight_ren t w r : weigh w (ren r t) = weigh (fun x => w (r x)) t.
  Proof.
    revert w r. induction t; intros; simpl; auto.
    rewrite IHt. f_equal. apply weight_agree. now intros [|x].
  Qed.

  Lemma weight_sub t w s : weigh w (sub s t) = weigh (fun x => weigh w (s x)) t.
  Proof.
    revert w s. induction t; intros; simpl; auto.
    rewrite IHt. f_equal. apply weight_agree. intros [|x] _; [reflexivity | apply weight_ren].
  Qed.

  Lemma weight_var t w x : occurs x t -> w x <= weigh w t.
  Proof.
    revert w x. induction t; simpl; intros w z H.
    - compare; subst; lia.
    - lia.
    - specialize (IHt (0 .: w) (S z) H). simpl in IHt. lia.
    - specialize (IHt1 w z). specialize (IHt2 w z). lia.
    - specialize (IHt1 w z). specialize (IHt2 w z). specialize (IHt3 w z). lia.
  Qed.

  Lemma weight_size t w :
    (forall k, lam k <= 1) -> ifs <= 1 -> (forall x, w x = 0) -> weigh w t <= size (erase t).
  Proof.
    intros Hlam Hifs. revert w. induction t; simpl; intros w H; rewrite ?H; try lia.
    - specialize (IHt (0 .: w) ltac:(intros []; simpl; auto)). specialize (Hlam depth). lia.
    - specialize (IHt1 w H). specialize (IHt2 w H). lia.
    - specialize (IHt1 w H). specialize (IHt2 w H). specialize (IHt3 w H). lia.
  Qed.
End Weights.

Lemma uses_positive t w : uses w t <> 0 -> exists x, occurs x t /\ w x <> 0.
Proof.
  revert w. induction t; simpl; intros w H.
  - exists x. now rewrite Nat.eqb_refl.
  - easy.
  - destruct (IHt _ H) as [[|x] [? ?]]; [easy | now exists x].
  - assert (uses w t1 <> 0 \/ uses w t2 <> 0) as [[x ?]%IHt1|[x ?]%IHt2] by lia; exists x; lia.
  - assert (uses w t1 <> 0 \/ uses w t2 <> 0 \/ uses w t3 <> 0)
      as [[x ?]%IHt1|[[x ?]%IHt2|[x ?]%IHt3]] by lia; exists x; lia.
Qed.

Lemma occ_uses t x : occ x t = uses (fun y => occ x (SVar y)) t.
Proof.
  revert x. induction t; intros; simpl in *; auto.
  rewrite IHt. apply weight_agree. now intros [|y].
Qed.

Lemma occ_sub t s y : occ y (sub s t) = uses (fun x => occ y (s x)) t.
Proof. rewrite occ_uses, weight_sub. apply weight_agree. intros. now rewrite occ_uses. Qed.

Lemma occ_ren t r y : occ y (ren r t) = uses (fun x => occ y (SVar (r x))) t.
Proof. now rewrite occ_uses, weight_ren. Qed.

Lemma occurs_sub t s y : occurs y (sub s t) <-> exists x, occurs x t /\ occurs y (s x).
Proof.
  rewrite occ_sub. split; [apply uses_positive|]. intros [x [Hx Hy]].
  pose proof (weight_var (fun _ => 0) 0 t (fun x => occ y (s x)) x Hx). simpl in *. lia.
Qed.

Lemma occurs_ren t r y : occurs y (ren r t) <-> exists x, occurs x t /\ y = r x.
Proof.
  erewrite ren_as_sub, occurs_sub by reflexivity. now setoid_rewrite occurs_var.
Qed.

(** y comes only from z, and once for each of its occurrences. *)
Lemma occ_sub_le t s y z :
  (forall x, occurs x t -> occ y (s x) <= occ z (SVar x)) -> occ y (sub s t) <= occ z t.
Proof. intros H. rewrite occ_sub, (occ_uses t). now apply weight_le. Qed.

Lemma occ_ren_le t r y z : (forall x, occurs x t -> r x = y -> x = z) -> occ y (ren r t) <= occ z t.
Proof.
  intros H. erewrite ren_as_sub by reflexivity. apply occ_sub_le.
  intros x Hx. specialize (H x Hx). simpl. compare; lia.
Qed.

Lemma occ_shift t x : occ (S x) (ren S t) = occ x t.
Proof. now rewrite occ_ren, (occ_uses t). Qed.

Lemma occ_shift_0 t : occ 0 (ren S t) = 0.
Proof. apply Nat.eq_dne. now intros [x [_ H]]%occurs_ren. Qed.

Lemma occ_up t s : occ 0 (sub (up s) t) <= occ 0 t.
Proof. apply occ_sub_le. intros [|x] _; simpl; now rewrite ?occ_shift_0. Qed.

Lemma occ_lift t r : occ 0 (ren (lift r) t) <= occ 0 t.
Proof. apply occ_ren_le. now intros [|x]. Qed.

Lemma occ_sput t u x : occ x (sput t u) <= occ (S x) t + occ 0 t * occ x u.
Proof.
  rewrite occ_sub, (occ_uses t (S x)). apply weight_gain. intros [|y] _; simpl; lia.
Qed.
