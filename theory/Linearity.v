(** * Lemma 1: a term uses only its context, and each variable of Δ at most once *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight.

(** Whether n occurrences are allowed. *)
Definition allows (a : assumption) (n : nat) : Prop :=
  match a with Absent => n = 0 | In_Delta _ => n <= 1 | In_Gamma _ => True end.

Lemma allows_join a a1 a2 n n1 n2 :
  joins a a1 a2 -> allows a1 n1 -> allows a2 n2 -> n <= n1 + n2 -> allows a n.
Proof. intros [[-> ->]|[-> ->]]; [destruct a1 | destruct a2]; simpl; lia. Qed.

Lemma no_put t u x : no 0 t <= 1 -> no x (put t u) <= no x u + no (S x) t.
Proof.
  destruct (erase_onto t) as [t' ->], (erase_onto u) as [u' ->].
  rewrite <- erase_sput, !no_erase. pose proof (occ_sput t' u' x). nia.
Qed.

Lemma no_contract t x y : y <> x -> no y (subst (Var x .: Var x .: Var) t) <= no (S (S y)) t.
Proof.
  intros H. destruct (erase_onto t) as [t' ->].
  rewrite <- (erase_sub _ (SVar x .: SVar x .: SVar)), !no_erase by now intros [|[|]].
  apply occ_sub_le. intros [|[|z]] _; simpl; compare; lia.
Qed.

Lemma context_allows d C t A : typing d C t A -> forall y, allows (C y) (no y t).
Proof.
  induction 1; intros y; simpl; auto.
  - unfold single. compare; simpl; lia.
  - apply (IHtyping (S y)).
  - eauto using allows_join.
  - apply (IHtyping (S y)).
  - apply (allows_join _ _ _ _ _ (no y u) (H1 y) (IHtyping1 y)); auto.
    specialize (IHtyping2 y). unfold single in *. now compare.
  - now rewrite (IHtyping2 y), Nat.add_0_r.
  - specialize (IHtyping y). destruct (H0 y) as [[-> _]|[-> E]]; auto.
    rewrite E in IHtyping. rewrite IHtyping. destruct (C2 y); simpl; auto.
  - specialize (H0 y). unfold single in H0. compare.
    + now destruct H0 as [[]|[->]].
    + apply (allows_join _ _ _ _ _ 0 H0 (IHtyping (S (S y)))); [easy|].
      rewrite no_contract by easy. lia.
  - specialize (IHtyping y). now destruct (H0 y).
  - apply (allows_join _ _ _ _ _ _ (H1 y) (IHtyping1 y) (IHtyping2 (S y))), no_put, (IHtyping2 0).
  - destruct (H1 y) as [J|(Z & -> & _ & _ & ?)]; auto.
    apply (allows_join _ _ _ _ _ _ J (IHtyping1 y) (IHtyping2 (S y))), no_put, (IHtyping2 0).
  - specialize (IHtyping y). unfold under_all in *. now destruct (C y).
  - specialize (IHtyping1 y). specialize (IHtyping2 y). specialize (IHtyping3 y).
    destruct (C y); simpl in *; lia.
Qed.

Lemma linear_occ d C t A x B : typing d C (erase t) A -> C x = In_Delta B -> occ x t <= 1.
Proof. intros H E. apply context_allows with (y := x) in H. now rewrite E, no_erase in H. Qed.
