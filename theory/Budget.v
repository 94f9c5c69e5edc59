(** * The arithmetic of the bound

    The paper's measure is replaced by counting. [c l] is the number of steps so far on a branch
    that took a λ of depth l or less; at l = d + 1, the steps (if) count too. A step copies only
    what is deeper than itself, and that is a chain of subterms of M, one for each shallower step.
    So the λ up to depth l that there ever are number at most m + m²·[c (l - 1)]². *)

From Coq Require Import Arith Lia.
From DLAL Require Import Statement Stratified Weight Safety.

Definition below (c : nat -> nat) : nat -> nat := 0 .: c.

(** After one more step, at depth k. *)
Definition spend (k : nat) (c : nat -> nat) (l : nat) : nat := c l + up_to l k.

Definition budget (m : nat) (c : nat -> nat) (l : nat) : nat := m + m * m * (below c l * below c l).

Lemma below_spend k c l : below (spend k c) l = below c l + if k <? l then 1 else 0.
Proof. destruct l; unfold spend, up_to; cbn [below extend]; compare; lia. Qed.

Lemma budget_spend m k c l :
  budget m c l + (if k <? l then m * (m * below (spend k c) l) else 0) <= budget m (spend k c) l.
Proof. unfold budget. rewrite below_spend. compare; nia. Qed.

(** A β step pays for itself with its λ, and the budget grows by as much as the copies of u weigh.
    [rest] is the weight of all that is around the redex. *)
Lemma budget_beta d m c l k (bang : bool) t u rest :
  occ 0 t <= (if bang then m else 1) ->
  (bang = true -> vect d l u <= if k <? l then m * below (spend k c) l else 0) ->
  c l + (vect d l (SApp bang (SLam k bang t) u) + rest) <= budget m c l ->
  spend k c l + (vect d l (sput t u) + rest) <= budget m (spend k c) l.
Proof.
  intros Once Copy. rewrite <- budget_spend. pose proof (vect_sput d l t u).
  change (vect d l (SApp _ ?t u)) with (vect d l t + vect d l u). rewrite vect_lam.
  unfold spend at 1. destruct bang; [specialize (Copy eq_refl); compare|]; nia.
Qed.

Lemma cubes m l : m ^ 3 ^ S l = m ^ 3 ^ l * m ^ 3 ^ l * m ^ 3 ^ l.
Proof. rewrite <- !Nat.pow_add_r. f_equal. simpl. lia. Qed.

Lemma cube_least m l : 2 <= m -> m * m * m <= m ^ 3 ^ S l.
Proof.
  intros. replace (m * m * m) with (m ^ 3 ^ 1) by (simpl; lia).
  apply Nat.pow_le_mono_r, Nat.pow_le_mono_r; lia.
Qed.

(** Lemma 13 *)
Lemma budget_bound m c : 2 <= m -> (forall l, c l <= budget m c l) -> forall l, c l <= m ^ 3 ^ S l.
Proof.
  intros Hm H. induction l as [|l IH]; rewrite H; unfold budget; cbn [below extend].
  - simpl. nia.
  - rewrite (cubes m (S l)). pose proof (cube_least m l Hm). set (X := m ^ 3 ^ S l) in *.
    assert (c l * c l <= X * X) by now apply Nat.mul_le_mono.
    assert (2 * (m * m) <= X) by nia. assert (1 <= X * X) by nia.
    transitivity (2 * (m * m) * (X * X)); [|nia].
    assert (m * m * (c l * c l) <= m * m * (X * X)) by now apply Nat.mul_le_mono_l.
    assert (m <= m * m * (X * X)) by (transitivity (m * m * 1); nia). lia.
Qed.
