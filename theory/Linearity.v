(** * Lemma 1: a term uses only its context, and each variable of Δ at most once *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight Spread.

(** Whether n occurrences are allowed. *)
Definition allows (a : assumption) (n : nat) : Prop :=
  match a with Absent => n = 0 | In_Delta _ => n <= 1 | In_Gamma _ => True end.

Lemma allows_join a a1 a2 n n1 n2 :
  joins a a1 a2 -> allows a1 n1 -> allows a2 n2 -> n <= n1 + n2 -> allows a n.
Proof. intros [[-> ->]|[-> ->]]; [destruct a1 | destruct a2]; simpl; lia. Qed.

Lemma no_put {mode} t u x :
  no_in mode 0 t <= 1 -> no_in mode x (put t u) <= no_in mode x u + no_in mode (S x) t.
Proof.
  destruct (erase_onto t) as [t' ->], (erase_onto u) as [u' ->].
  rewrite <- erase_sput, !no_spread, spread_sput.
  pose proof (occ_sput (spread mode t') (spread mode u') x). nia.
Qed.

Lemma no_contract {mode} t x y :
  y <> x -> no_in mode y (subst (Var x .: Var x .: Var) t) <= no_in mode (S (S y)) t.
Proof.
  intros H. destruct (erase_onto t) as [t' ->].
  rewrite <- (erase_sub _ (SVar x .: SVar x .: SVar)), !no_spread by now intros [|[|]].
  erewrite spread_sub by reflexivity. apply occ_sub_le. intros [|[|z]] _; simpl; compare; lia.
Qed.

Lemma context_allows {mode} d C t A :
  provable mode d C t A -> forall y, allows (C y) (no_in mode y t).
Proof.
  induction 1; intros y; simpl; auto.
  - unfold single. compare; simpl; lia.
  - apply (IHprovable (S y)).
  - eauto using allows_join.
  - apply (IHprovable (S y)).
  - apply (allows_join _ _ _ _ _ (no_in mode y u) (H1 y) (IHprovable1 y)); auto.
    specialize (IHprovable2 y). unfold single in *. now compare.
  - now rewrite (IHprovable2 y), Nat.add_0_r.
  - specialize (IHprovable y). destruct (H0 y) as [[-> _]|[-> E]]; auto.
    rewrite E in IHprovable. rewrite IHprovable. destruct (C2 y); simpl; auto.
  - specialize (H0 y). unfold single in H0. compare.
    + now destruct H0 as [[]|[->]].
    + apply (allows_join _ _ _ _ _ 0 H0 (IHprovable (S (S y)))); [easy|].
      rewrite no_contract by easy. lia.
  - specialize (IHprovable y). now destruct (H0 y).
  - apply (allows_join _ _ _ _ _ _ (H1 y) (IHprovable1 y) (IHprovable2 (S y))).
    apply no_put, (IHprovable2 0).
  - destruct (H1 y) as [J|(Z & -> & _ & _ & ?)]; auto.
    apply (allows_join _ _ _ _ _ _ J (IHprovable1 y) (IHprovable2 (S y))), no_put, (IHprovable2 0).
  - specialize (IHprovable y). unfold under_all in *. now destruct (C y).
  - specialize (IHprovable1 y). specialize (IHprovable2 y). specialize (IHprovable3 y).
    destruct mode, (C y) as [| |Z] eqn:E; simpl in *; try lia.
    specialize (H2 eq_refl y Z E). rewrite <- !(no_in_zero Sequential) in H2. lia.
Qed.

Lemma linear_spread mode d C t A x B :
  provable mode d C (erase t) A -> C x = In_Delta B -> occ x (spread mode t) <= 1.
Proof. intros H E. apply context_allows with (y := x) in H. now rewrite E, no_spread in H. Qed.

Lemma linear_occ {mode} d C t A x B :
  provable mode d C (erase t) A -> C x = In_Delta B -> occ x t <= 1.
Proof. intros. rewrite (occ_spread mode). eapply linear_spread; eauto. Qed.
